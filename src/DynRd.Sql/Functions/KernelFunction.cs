using DynRd.Sql.Native;
using DynRd.Statistics;
using DynRd.Statistics.Regression;

namespace DynRd.Sql.Functions;

/// <summary>dynrd_kernel(distance, bandwidth[, kernel]): K(|x|/h).</summary>
internal static class KernelFunction
{
    private static readonly Kernel[] Choices = Enum.GetValues<Kernel>();
    private static readonly string[] Spellings = Names.All<Kernel>();

    public static void Call(Arguments arguments, Result result)
    {
        double distance = Math.Abs(arguments[0].Number("distance")),
            bandwidth = arguments[1].Number("bandwidth");
        if (bandwidth is not (> 0 and <= double.MaxValue))
            throw new DynRdException("bandwidth must be a positive, finite number.");
        Kernel kernel = arguments.Count == 2 ? Kernel.Triangular : Choose(arguments[2]);
        result.Set(distance > bandwidth ? 0 : kernel.Weight(distance / bandwidth));
    }

    // This runs for every row, and the general reader of choices spells them all out each time.
    private static Kernel Choose(Value name) =>
        Array.IndexOf(Spellings, name.Words("kernel")) is >= 0 and int at ? Choices[at] : name.Choice<Kernel>("kernel");
}
