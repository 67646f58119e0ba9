using DynRd.Sql.Native;

namespace DynRd.Sql.Functions;

/// <summary>dynrd_moments(period, weight, outcome, treatment, regressor, ...): the sums that fix both regressions, as a blob.</summary>
internal sealed class MomentsFunction : Aggregate
{
    private const int BatchRows = 1024;

    private RegressionRows? rows;
    private PeriodMoments? moments;

    public override void Step(Arguments arguments)
    {
        (rows ??= new(arguments)).Add(arguments);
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
        if (rows is { Count: > 0 })
            (moments ??= new(rows.Layout)).Add(rows);
    }
}

/// <summary>dynrd_merge(moments): the moments of all the rows behind several blobs. NULL, the moments of no rows, adds nothing.</summary>
internal sealed class MergeFunction : Aggregate
{
    private PeriodMoments? merged;

    public override void Step(Arguments arguments)
    {
        if (arguments[0].Class == StorageClass.Null)
            return;
        PeriodMoments part = MomentsBlob.Read(arguments[0].Moments());
        if (merged is null)
            merged = part;
        else
            merged.Merge(part);
    }

    public override void Answer(Result result)
    {
        if (merged is not null)
            result.SetBlob(MomentsBlob.Write(merged));
    }
}
