namespace DynRd.Statistics.Numerics;

/// <summary>Turns values that may be missing, which is NaN, into regressors. Each works in place.</summary>
internal static class Missing
{
    /// <summary>1 where missing, else 0.</summary>
    public static void Mark(Span<double> values)
    {
        foreach (ref double value in values)
            value = double.IsNaN(value) ? 1 : 0;
    }

    public static void Replace(Span<double> values, double standIn)
    {
        foreach (ref double value in values)
            value = double.IsNaN(value) ? standIn : value;
    }

    /// <summary>
    /// The difference from a centre, and 0 where missing. Beside the indicator of being missing, the centre changes no
    /// fit; it only keeps a large common level from costing digits.
    /// </summary>
    public static void Centre(Span<double> values, double centre)
    {
        foreach (ref double value in values)
            value = double.IsNaN(value) ? 0 : value - centre;
    }
}
