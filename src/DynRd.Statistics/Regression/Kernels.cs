using System.Runtime.CompilerServices;

namespace DynRd.Statistics.Regression;

/// <summary>The kernels K of the paper's equation (11).</summary>
internal static class Kernels
{
    /// <summary>K(u) for u ≥ 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Weight(this Kernel kernel, double u)
    {
        if (u > 1)
            return 0;
        if (kernel == Kernel.Triangular)
            return 1 - u;
        return kernel == Kernel.Uniform ? 1 : 1 - u * u;
    }

    /// <summary>The greatest finite distance that has a positive weight.</summary>
    public static double Reach(this Kernel kernel, double bandwidth) =>
        kernel == Kernel.Uniform && double.IsFinite(bandwidth) ? bandwidth : Math.BitDecrement(bandwidth);
}
