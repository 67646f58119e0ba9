using DynRd.Pipeline.Reporting.Plots;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Pages;

/// <summary>Everything that page.liquid can see. All of it is plain text, which the template encodes, except the drawings.</summary>
internal sealed record Page(
    string Title,
    string Byline,
    IReadOnlyList<Answer> Answers,
    IReadOnlyList<Section> Sections
);

/// <summary>The card that a reader in a hurry reads.</summary>
/// <param name="Name">Its heading, where there are several.</param>
/// <param name="Effect">The number.</param>
/// <param name="Unit">What it measures.</param>
/// <param name="Interval">The interval in words.</param>
/// <param name="Meaning">What that means.</param>
/// <param name="Strip">The interval drawn beside zero and the cost.</param>
internal sealed record Answer(string? Name, Cell Effect, string Unit, string Interval, string Meaning, Figure Strip)
{
    /// <summary>Reasons not to trust it, which stand above it.</summary>
    public IReadOnlyList<Alert> Failures { get; init; } = [];

    /// <summary>Lesser reasons, which stand below it.</summary>
    public IReadOnlyList<Alert> Cautions { get; init; } = [];

    public Alert? Decision { get; init; }

    public string? Footnote { get; init; }
}

internal sealed record Alert(string Heading, string Text);

internal sealed record Section(string Title, string? Introduction = null)
{
    /// <summary>The estimate that it belongs to, where there are several.</summary>
    public string? Owner { get; init; }

    public IReadOnlyList<Figure> Figures { get; init; } = [];

    public IReadOnlyList<Table> Tables { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];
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

internal sealed record Table(string Caption, IReadOnlyList<string> Headings, IReadOnlyList<IReadOnlyList<Cell>> Rows)
{
    /// <summary>A stable name, for programs and styles.</summary>
    public string Kind { get; init; } = "numbers";

    /// <summary>Each column's heading, aligned as its cells are.</summary>
    public IReadOnlyList<Cell> Head =>
        [
            .. Headings.Select(
                (heading, column) =>
                    new Cell(heading)
                    {
                        Style = Rows.Any(row => row[column].Style == Cell.Numeric) ? Cell.Numeric : null,
                    }
            ),
        ];
}

/// <summary>Text to read and, for a number, its value in full for programs.</summary>
internal sealed record Cell(string Text)
{
    public const string Numeric = "number";

    public string? Value { get; init; }

    /// <summary>A class in page.css.</summary>
    public string? Style { get; init; }

    public static Cell Number(double? value, int digits = 4) =>
        value is { } number && double.IsFinite(number)
            ? new(Wording.Number(number, digits)) { Value = Wording.Exact(number), Style = Numeric }
            : new("–") { Style = Numeric };

    /// <summary>A count that may have been withheld.</summary>
    public static Cell Count(long? count) =>
        count is { } shown
            ? Number(shown, 1) with
            {
                Text = Wording.Count(shown),
            }
            : new("withheld") { Style = Numeric };

    public static Cell Code(string text) => new(text) { Style = "code" };
}
