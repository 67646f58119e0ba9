using System.Runtime.ExceptionServices;
using DynRd.Sql.Blocks;
using DynRd.Sql.Native;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Sources;

/// <summary>
/// One pass as an SQL aggregate: accumulate(pass, rows, sums) adds each block to the sum that the estimator asked for.
/// </summary>
internal sealed class Accumulation(IPanelSum sum, BlockCodec codec, Action tick)
{
    private ExceptionDispatchInfo? fault;

    public static AggregateFunction Function { get; } =
        new("accumulate", 3, Traits.DirectOnly, () => new Accumulator());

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
            sum.Add(codec.Read(rows, sums));
        }
        catch (Exception stop)
        {
            fault = ExceptionDispatchInfo.Capture(stop);
            throw;
        }
    }

    private sealed class Accumulator : Aggregate
    {
        public override void Step(Arguments arguments)
        {
            var pass = (Accumulation)arguments[0].Object!;
            pass.Add(rows: arguments[1].Blob, sums: arguments[2].Blob);
        }

        public override void Answer(Result result) => result.SetField(null);
    }
}
