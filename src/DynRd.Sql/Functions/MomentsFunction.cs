using DynRd.Sql.Native;

namespace DynRd.Sql.Functions;

/// <summary>
/// dynrd_moments(period, weight, outcome, treatment, regressor, ...): the sums that fix both regressions, as a blob.
/// </summary>
internal sealed class MomentsFunction : Aggregate
{
    // Rows are summed in batches, long enough for vector instructions and short enough for the processor's cache.
    private const int BatchRows = 1024;

    private RegressionRows? rows;
    private PeriodMoments? moments;

    public override void Step(Arguments arguments)
    {
        rows ??= new RegressionRows(arguments);
        rows.Add(arguments);
        if (rows.Count == BatchRows)
            Flush();
    }

    public override void Answer(Result result)
    {
        Flush();
        if (moments is not null)
            result.SetBlob(MomentsBlob.Write(moments));
    }

    private void Flush()
    {
        if (rows is null || rows.Count == 0)
            return;
        moments ??= new PeriodMoments(rows.Layout);
        moments.Add(rows);
    }
}
