using DynRd.Sql.Native;
using DynRd.Statistics;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Functions;

/// <summary>discounted_sum(value, period, gamma), over rows that come from the last period back.</summary>
internal sealed class DiscountedSumFunction : Aggregate
{
    private DiscountedSum sum;
    private bool started;

    public static AggregateFunction Function { get; } = new("discounted_sum", 3, Traits.Pure, () => new DiscountedSumFunction(), IsWindow: true);

    public override void Step(Arguments arguments)
    {
        (double value, double period, double gamma) = (Number(arguments[0], "value"), Number(arguments[1], "period"), Number(arguments[2], "gamma"));
        if (started && period > sum.Period)
            throw new DynRdException("period must fall from row to row: use ORDER BY period DESC.");
        sum.Add(value, period, gamma);
        started = true;
    }

    public override void Answer(Result result) => result.Set(sum.Value);

    private static double Number(Value argument, string name) =>
        argument.Class is StorageClass.Real or StorageClass.Integer ? argument.Real : throw new DynRdException($"{name} must be a number.");
}
