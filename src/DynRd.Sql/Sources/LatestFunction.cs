using DynRd.Sql.Native;

namespace DynRd.Sql.Sources;

/// <summary>latest(value): the last value of a growing frame that is not NULL. SQLite has no IGNORE NULLS.</summary>
internal sealed class LatestFunction : Aggregate
{
    private double? latest;

    public static AggregateFunction Function { get; } =
        new("latest", 1, Traits.Pure, () => new LatestFunction(), IsWindow: true);

    public override void Step(Arguments arguments)
    {
        if (arguments[0].Class != StorageClass.Null)
            latest = arguments[0].Real;
    }

    public override void Answer(Result result)
    {
        if (latest is { } value)
            result.Set(value);
    }
}
