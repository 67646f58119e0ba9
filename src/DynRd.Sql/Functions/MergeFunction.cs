using DynRd.Sql.Native;

namespace DynRd.Sql.Functions;

/// <summary>
/// dynrd_merge(moments): the moments of all the rows behind several blobs. NULL, the moments of no rows, adds nothing.
/// </summary>
internal sealed class MergeFunction : Aggregate
{
    private PeriodMoments? merged;

    public override void Step(Arguments arguments)
    {
        Value moments = arguments[0];
        if (moments.Class == StorageClass.Null)
            return;
        PeriodMoments part = MomentsBlob.Read(moments.AsMomentsBlob());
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
