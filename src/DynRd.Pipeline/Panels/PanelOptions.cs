using DynRd.Statistics;

namespace DynRd.Pipeline.Panels;

/// <summary>Which of a period's readings stands for it.</summary>
internal enum Pick
{
    First,
    Last,
    Mean,
    Min,
    Max,
}

/// <summary>What becomes of a reading such as <c>&lt;5</c>.</summary>
internal enum Censored
{
    Limit,
    Drop,
}

/// <summary>Which reading opens a patient's trajectory.</summary>
internal enum Start
{
    Any,
    Running,
}

/// <summary>How readings and treatments become a panel. <see cref="PanelOptionsBuilder"/> fills it from text and checks it.</summary>
internal sealed record PanelOptions
{
    /// <summary>The table to make.</summary>
    public string Name { get; init; } = "";

    public IReadOnlyList<string> RunningCodes { get; init; } = [];

    public IReadOnlyList<string> OutcomeCodes { get; init; } = [];

    public IReadOnlyList<string> TreatmentCodes { get; init; } = [];

    public PeriodLength Every { get; init; }

    public int OutcomeLead { get; init; }

    public Pick Pick { get; init; }

    public string? RunningUnit { get; init; }

    public string? OutcomeUnit { get; init; }

    public Censored Censored { get; init; }

    public Start Start { get; init; }

    public bool DropUnconvertible { get; init; }
}
