using DynRd.Sql.Native;
using DynRd.Statistics;
using DynRd.Statistics.Regression;

namespace DynRd.Sql.Functions;

/// <summary>dynrd_kernel(distance, bandwidth[, kernel]): K(|x|/h).</summary>
internal static class KernelFunction
{
    private const int DistanceArgument = 0;
    private const int BandwidthArgument = 1;
    private const int KernelArgument = 2;

    // The exact spellings. The general reader of choices, which allows any case, is too slow to run for every row.
    private static readonly Dictionary<string, Kernel> KernelsByName = Enum.GetValues<Kernel>()
        .ToDictionary(kernel => kernel.Name());

    public static void Call(Arguments arguments, Result result)
    {
        double distance = Math.Abs(arguments[DistanceArgument].AsNumber("distance"));
        double bandwidth = arguments[BandwidthArgument].AsNumber("bandwidth");
        if (bandwidth <= 0 || !double.IsFinite(bandwidth))
            throw new DynRdException("bandwidth must be a positive, finite number.");
        Kernel kernel = arguments.Count > KernelArgument ? ReadKernel(arguments[KernelArgument]) : Kernel.Triangular;
        result.Set(distance > bandwidth ? 0 : kernel.Weight(distance / bandwidth));
    }

    private static Kernel ReadKernel(Value argument)
    {
        if (KernelsByName.TryGetValue(argument.AsText("kernel"), out Kernel kernel))
            return kernel;
        return argument.AsChoice<Kernel>("kernel");
    }
}
