using DynRd.Statistics;
using DynRd.Statistics.Estimation;

namespace DynRd.Pipeline.Reporting.Plots;

/// <summary>A colour. The hues are from Okabe and Ito's palette for colour-blind readers.</summary>
internal sealed record Ink(string Hex)
{
    public static Ink Blue { get; } = new("#0072b2");

    public static Ink Orange { get; } = new("#d98e00");

    public static Ink Grey { get; } = new("#66727f");

    public static Ink Black { get; } = new("#1c2733");

    /// <summary>For telling several series apart.</summary>
    public static IReadOnlyList<Ink> Several { get; } =
    [Blue, Orange, new("#009e73"), new("#cc79a7"), new("#56b4e9"), new("#d55e00"), Black];
}

internal enum Shape
{
    Dots,
    Rings,
    Line,
    Dashes,

    /// <summary>Each mark's bar reaches from its Low to its High along the horizontal axis.</summary>
    Bars,
}

/// <summary>A value at a place, with an interval around the value. An infinite end runs off the plot; a Low above High means two rays.</summary>
internal sealed record Mark(double Place, double Value, double Low = double.NaN, double High = double.NaN)
{
    public static Mark Of(double place, Estimate estimate) =>
        new(
            place,
            estimate.Centre().Value,
            estimate.CiLower ?? estimate.ExcludedUpper ?? double.NegativeInfinity,
            estimate.CiUpper ?? estimate.ExcludedLower ?? double.PositiveInfinity
        );
}

/// <summary>Marks drawn alike. With a name, it is in the legend.</summary>
internal sealed record Series(Shape Shape, Ink Ink, IReadOnlyList<Mark> Marks, string? Name = null)
{
    public string Swatch => Shape.Name();
}

/// <summary>A line across the plot, such as zero or the cutoff. One with a label is dashed.</summary>
internal sealed record Guide(double At, string? Label = null);

/// <summary>What to draw. The titles and the legend are set in HTML, where long names can wrap.</summary>
internal sealed record Chart(string XTitle, string YTitle, IReadOnlyList<Series> Series)
{
    /// <summary>When given, places 0, 1, 2, … are rows with these labels, from the top, and values run from left to right.</summary>
    public IReadOnlyList<string>? Rows { get; init; }

    public IReadOnlyList<Guide> PlaceGuides { get; init; } = [];

    public IReadOnlyList<Guide> ValueGuides { get; init; } = [];

    /// <summary>When given, the only places with a tick, and their labels.</summary>
    public IReadOnlyList<Guide>? Ticks { get; init; }

    public IReadOnlyList<Series> Legend => [.. Series.Where(series => series is { Name: not null, Marks.Count: > 0 })];
}
