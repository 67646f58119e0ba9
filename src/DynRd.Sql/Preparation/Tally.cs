using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Preparation;

/// <summary>What cleaning can find in a trajectory.</summary>
internal enum Irregularity
{
    Repeat,
    TooLate,
    OffGrid,
    EmptyAtEnd,
    Gap,
    MissingPeriod,
    Truncated,
    NothingToCarry,
    NoTreatment,
    UnitDropped,
    SubgroupChanged,
}

/// <summary>How often something happened, in how many units, and the earliest place with the place of the row before it.</summary>
internal sealed class Occurrences
{
    private long lastUnit = -1;

    public long Count { get; private set; }

    public long Units { get; private set; }

    public (long Place, long Before) First { get; private set; } = (long.MaxValue, 0);

    public void Add(long unit, double place, long count = 1, double before = 0)
    {
        (Count, Units, lastUnit) = (Count + count, Units + (unit == lastUnit ? 0 : 1), unit);
        First = place < First.Place ? ((long)place, (long)before) : First;
    }

    public void Merge(Occurrences other) =>
        (Count, Units, First) = (
            Count + other.Count,
            Units + other.Units,
            other.First.Place < First.Place ? other.First : First
        );
}

/// <summary>What cleaning found in some of the units.</summary>
internal sealed class Tally(int subgroups, int covariates)
{
    private readonly Occurrences[] found =
    [
        .. Enumerable.Range(0, (int)Irregularity.SubgroupChanged + 1).Select(_ => new Occurrences()),
    ];

    public Census Census { get; } = new(subgroups);

    public long UnitsRead { get; set; }

    /// <summary>For each covariate, the eligible rows that lack it.</summary>
    public long[] Missing { get; } = new long[covariates];

    public Occurrences this[Irregularity kind] => found[(int)kind];

    public void Merge(Tally other)
    {
        UnitsRead += other.UnitsRead;
        Census.Merge(other.Census);
        Vectors.Add(Missing, other.Missing);
        for (int kind = 0; kind < found.Length; kind++)
            found[kind].Merge(other.found[kind]);
    }
}
