using System.Runtime.ExceptionServices;
using DynRd.Sql.Blocks;
using DynRd.Sql.Native;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Sources;

/// <summary>One pass as an SQL aggregate: accumulate(pass, rows, sums) adds each block to the sum that the estimator asked for.</summary>
internal sealed class Accumulation(IPanelSum sum, BlockBuilder blocks, Action tick)
{
    private ExceptionDispatchInfo? fault;

    public static AggregateFunction Function { get; } = new("accumulate", 3, Traits.DirectOnly, () => new Stepper());

    public void Run(Statement query)
    {
        query.BindObject(1, this);
        try
        {
            query.Run();
        }
        catch (SqliteFault)
        {
            // What stopped the pass could not cross SQLite as an exception, and is thrown again on this side.
            fault?.Throw();
            throw;
        }
    }

    private void Add(ReadOnlySpan<byte> rows, ReadOnlySpan<byte> sums)
    {
        try
        {
            tick();
            sum.Add(blocks.Read(rows, sums));
        }
        catch (Exception stop)
        {
            fault = ExceptionDispatchInfo.Capture(stop);
            throw;
        }
    }

    private sealed class Stepper : Aggregate
    {
        public override void Step(Arguments arguments) =>
            ((Accumulation)arguments[0].Object!).Add(arguments[1].Blob, arguments[2].Blob);

        public override void Answer(Result result) => result.SetField(null);
    }
}
