using DynRd.Pipeline.Reporting.Plots;

namespace DynRd.Pipeline.Reporting.Pages;

/// <summary>
/// Everything that page.liquid can see. All of it but the drawings is plain text, which the template encodes.
/// </summary>
internal sealed record Page(string Title, string Byline, IReadOnlyList<Answer> Answers, IReadOnlyList<Section> Sections)
{
    /// <summary>A line on the date and size of each thing that a study loaded.</summary>
    public IReadOnlyList<string> Data { get; init; } = [];
}

/// <summary>The card that a reader in a hurry reads.</summary>
/// <param name="Name">Its heading, where there are several.</param>
/// <param name="Effect">The number.</param>
/// <param name="Unit">What it measures.</param>
/// <param name="Interval">The interval in words.</param>
/// <param name="Meaning">What that means.</param>
/// <param name="Strip">The interval drawn beside zero and the cost.</param>
internal sealed record Answer(string? Name, PageCell Effect, string Unit, string Interval, string Meaning, Figure Strip)
{
    /// <summary>Reasons not to trust it, which stand above it.</summary>
    public IReadOnlyList<Alert> Failures { get; init; } = [];

    /// <summary>Lesser reasons, which stand below it.</summary>
    public IReadOnlyList<Alert> Cautions { get; init; } = [];

    /// <summary>What to do at the given cost; null without one.</summary>
    public Alert? Decision { get; init; }

    public string? Footnote { get; init; }
}

/// <summary>A boxed paragraph that opens in bold.</summary>
internal sealed record Alert(string Heading, string Text);

/// <summary>A box of a flow diagram.</summary>
/// <param name="Style">Its classes in page.css: a stage on the main line, or a loss beside it.</param>
/// <param name="Count">How many.</param>
/// <param name="Text">Who they are.</param>
internal sealed record FlowBox(string Style, PageCell Count, string Text)
{
    public IReadOnlyList<string> Reasons { get; init; } = [];
}

/// <summary>A part of the page under one heading: its figures, then its tables, then its small print.</summary>
internal sealed record Section(string Title, string? Introduction = null)
{
    /// <summary>The name of the estimate that it belongs to, where there are several.</summary>
    public string? EstimateName { get; init; }

    /// <summary>A flow diagram, from top to bottom; empty for none.</summary>
    public IReadOnlyList<FlowBox> Flow { get; init; } = [];

    public IReadOnlyList<Figure> Figures { get; init; } = [];

    public IReadOnlyList<Table> Tables { get; init; } = [];

    public IReadOnlyList<string> SmallPrint { get; init; } = [];
}

/// <summary>A plot.</summary>
/// <param name="Kind">A stable name, for programs.</param>
/// <param name="Title">Its heading.</param>
/// <param name="Message">What it shows, as its caption and its text alternative.</param>
/// <param name="Chart">What to draw.</param>
/// <param name="Numbers">The numbers drawn.</param>
internal sealed record Figure(string Kind, string Title, string Message, Chart Chart, Table? Numbers)
{
    /// <summary>How it could be misread.</summary>
    public string? Caution { get; init; }

    public string Svg => ChartSvg.Draw(Chart);
}
