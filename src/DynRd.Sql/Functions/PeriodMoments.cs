using DynRd.Statistics;
using DynRd.Statistics.Regression;

namespace DynRd.Sql.Functions;

/// <summary>Moments whose groups are periods, which are not known beforehand.</summary>
internal sealed class PeriodMoments(Layout layout, int room = 16)
{
    private readonly Dictionary<double, int> groups = [];

    /// <summary>It may have room for more groups than there are periods.</summary>
    public Moments Moments { get; private set; } = new(layout, room);

    /// <summary>The group of each period.</summary>
    public IReadOnlyDictionary<double, int> Groups => groups;

    /// <summary>A period's group, which is added if it is new. That may replace <see cref="Moments"/>.</summary>
    public int GroupOf(double period)
    {
        if (groups.TryGetValue(period, out int group))
            return group;
        if (groups.Count == Moments.Groups)
        {
            var larger = new Moments(layout, 2 * groups.Count);
            larger.Merge(Moments);
            Moments = larger;
        }

        return groups[period] = groups.Count;
    }

    public void Add(RegressionRows rows)
    {
        WindowRows batch = rows.Take(GroupOf);
        Moments.Add(batch);
    }

    public void Merge(PeriodMoments other)
    {
        other.RequireLayout(layout, "the others have");
        int[] groupOf = new int[other.Moments.Groups];
        foreach ((double period, int group) in other.groups)
            groupOf[group] = GroupOf(period);
        Moments.Merge(other.Moments, groupOf);
    }

    public void RequireLayout(Layout wanted, string whose)
    {
        if (wanted != layout)
        {
            throw new DynRdException(
                $"moments has {Wording.Count(layout.Regressors, "regressor")} where {whose} {wanted.Regressors}. Use the same regressors throughout."
            );
        }
    }
}
