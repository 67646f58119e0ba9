using System.Runtime.CompilerServices;

namespace DynRd.Statistics.Panels;

/// <summary>
/// The distance x from the cutoff, positive on the treated side. Its sign bit alone gives the side, so a tie is +0 where the
/// rule treats it and −0 where it does not. An ineligible row is −∞: untreated, and outside every window.
/// </summary>
internal static class Distances
{
    public const double Ineligible = double.NegativeInfinity;

    /// <summary>An empty running variable (NaN) is ineligible. The result is +∞, which callers refuse, for an infinity on the treated side.</summary>
    public static double Of(double running, double cutoff, Rule rule)
    {
        double distance = rule is Rule.Ge or Rule.Gt ? running - cutoff : cutoff - running;
        if (distance == 0)
            return rule is Rule.Ge or Rule.Le ? 0.0 : -0.0;
        return double.IsNaN(distance) ? Ineligible : distance;
    }

    /// <summary>D: 1 on the treated side, else 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Side(double distance) => (int)(~BitConverter.DoubleToUInt64Bits(distance) >> 63);
}
