using DynRd.Pipeline.Panels.Codes;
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

/// <summary>How readings and treatments become a panel.</summary>
internal sealed record PanelOptions
{
    /// <summary>The table to make.</summary>
    public string Name { get; init; } = "";

    /// <summary>Reads the files that sets of codes name. The host gives it before any option is set.</summary>
    public CodeFiles? CodeFiles { get; init; }

    public CodeSet RunningCodes { get; init; } = CodeSet.Empty;

    public CodeSet OutcomeCodes { get; init; } = CodeSet.Empty;

    public CodeSet TreatmentCodes { get; init; } = CodeSet.Empty;

    public PeriodLength Every { get; init; }

    /// <summary>How many periods after its row an outcome is taken from.</summary>
    public int OutcomeLead { get; init; }

    public Pick Pick { get; init; }

    /// <summary>The unit of measure to convert to; null for the commonest.</summary>
    public string? RunningUnit { get; init; }

    /// <inheritdoc cref="RunningUnit"/>
    public string? OutcomeUnit { get; init; }

    public Censored Censored { get; init; }

    public Start Start { get; init; }

    public bool DropUnconvertible { get; init; }

    public bool HasTreatment => !TreatmentCodes.IsEmpty;

    /// <summary>Whether the outcome in the row before a decision is measured after that decision.</summary>
    public bool HidesLead => OutcomeLead > 1;

    /// <summary>Whether a period is a day with a reading, and not a stretch of the calendar.</summary>
    public bool IsByVisit => Every.Kind == PeriodKind.Visit;
}
