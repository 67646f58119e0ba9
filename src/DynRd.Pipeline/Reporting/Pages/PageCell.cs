using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Pages;

/// <summary>A cell of a table: text to read and, for a number, its value in full for programs.</summary>
internal sealed record PageCell(string Text)
{
    public const string NumericStyle = "number";

    /// <summary>Its data-value attribute.</summary>
    public string? Value { get; init; }

    /// <summary>A class in page.css.</summary>
    public string? Style { get; init; }

    /// <summary>Rounded to significant digits. A missing or infinite number is a dash.</summary>
    public static PageCell Number(double? value, int digits = 4)
    {
        if (value is not { } number || !double.IsFinite(number))
            return new PageCell("–") { Style = NumericStyle };
        return new PageCell(Wording.Number(number, digits)) { Value = Wording.Exact(number), Style = NumericStyle };
    }

    /// <summary>A count, or null for one that is withheld.</summary>
    public static PageCell Count(long? count)
    {
        if (count is not { } shown)
            return new PageCell("withheld") { Style = NumericStyle };
        return new PageCell(Wording.Count(shown)) { Value = Wording.Exact(shown), Style = NumericStyle };
    }

    public static PageCell Code(string text) => new(text) { Style = "code" };
}
