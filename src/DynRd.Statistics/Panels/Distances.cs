using System.Runtime.CompilerServices;

namespace DynRd.Statistics.Panels;

/// <summary>
/// The distance x from the cutoff, positive on the treated side. Its sign bit alone gives the side, so a tie is +0
/// where the rule treats it and −0 where it does not. An ineligible row is −∞: untreated, and outside every window.
/// </summary>
internal static class Distances
{
    public const double Ineligible = double.NegativeInfinity;

    private const int SignBit = 63;

    /// <summary>
    /// An empty running variable (NaN) is ineligible. For an infinity on the treated side the result is +∞, which
    /// callers refuse.
    /// </summary>
    public static double Of(double running, double cutoff, Rule rule)
    {
        double distance = rule is Rule.Ge or Rule.Gt ? running - cutoff : cutoff - running;
        if (distance == 0)
            return rule is Rule.Ge or Rule.Le ? 0.0 : -0.0;
        return double.IsNaN(distance) ? Ineligible : distance;
    }

    /// <summary>Found without a branch, which the processor would guess wrongly half the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Side SideOf(double distance) => (Side)(~BitConverter.DoubleToUInt64Bits(distance) >> SignBit);
}
