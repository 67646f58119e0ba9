using System.Runtime.CompilerServices;

namespace DynRd.Statistics.Regression;

internal static class Kernels
{
    /// <summary>K(u) for u ≥ 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Weight(this Kernel kernel, double u) =>
        u > 1 ? 0
        : kernel == Kernel.Triangular ? 1 - u
        : kernel == Kernel.Uniform ? 1
        : 1 - u * u;

    /// <summary>The greatest finite distance that has a positive weight.</summary>
    public static double Reach(this Kernel kernel, double bandwidth) =>
        kernel == Kernel.Uniform && double.IsFinite(bandwidth) ? bandwidth : Math.BitDecrement(bandwidth);
}
