using DynRd.Statistics;
using DynRd.Statistics.Regression;

namespace DynRd.Sql.Functions;

/// <summary>Moments whose groups are periods, which are not known beforehand.</summary>
/// <param name="layout">The regression's columns.</param>
/// <param name="capacity">The periods that there is room for at first.</param>
internal sealed class PeriodMoments(RegressionLayout layout, int capacity = 16)
{
    private readonly Dictionary<double, int> groups = [];

    /// <summary>It may have room for more groups than there are periods.</summary>
    public Moments Moments { get; private set; } = new(layout, capacity);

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

        int newGroup = groups.Count;
        groups.Add(period, newGroup);
        return newGroup;
    }

    public void Add(RegressionRows rows)
    {
        // Taking the rows may replace Moments, so it must come first.
        DesignMatrix batch = rows.Take(GroupOf);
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

    /// <summary>Refuses moments with another number of regressors.</summary>
    /// <param name="wanted">The layout that these moments are to be used with.</param>
    /// <param name="whoHasIt">Its owner and a verb, for the error: "this call has".</param>
    public void RequireLayout(RegressionLayout wanted, string whoHasIt)
    {
        if (wanted != layout)
        {
            throw new DynRdException(
                $"moments has {Wording.Count(layout.Regressors, "regressor")} where {whoHasIt} {wanted.Regressors}. "
                    + $"Use the same regressors throughout."
            );
        }
    }
}
