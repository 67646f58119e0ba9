namespace DynRd.Pipeline.Reporting.Plots;

/// <summary>A colour. The hues are from Okabe and Ito's palette for colour-blind readers.</summary>
internal sealed record Ink(string Hex)
{
    public static Ink Blue { get; } = new("#0072b2");

    public static Ink Orange { get; } = new("#d98e00");

    public static Ink Grey { get; } = new("#66727f");

    public static Ink Black { get; } = new("#1c2733");

    private static readonly Ink Green = new("#009e73");
    private static readonly Ink Purple = new("#cc79a7");
    private static readonly Ink SkyBlue = new("#56b4e9");
    private static readonly Ink Vermilion = new("#d55e00");
    private static readonly Ink[] Palette = [Blue, Orange, Green, Purple, SkyBlue, Vermilion, Black];

    /// <summary>The colour of one series among several, counted from 0.</summary>
    public static Ink OfSeries(int index) => Palette[index % Palette.Length];
}
