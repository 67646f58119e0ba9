namespace DynRd.Statistics.Numerics;

/// <summary>Compares results of different builds or machines, whose sums are rounded in different orders.</summary>
internal static class Rounding
{
    private const double Share = 1e-9;

    /// <summary>Whether two figures differ by rounding at most. An infinity agrees only with itself.</summary>
    public static bool Agree(double one, double other) =>
        one == other || Math.Abs(one - other) <= Share * Math.Min(Math.Abs(one), Math.Abs(other));
}
