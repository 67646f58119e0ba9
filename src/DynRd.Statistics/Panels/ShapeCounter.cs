using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Panels;

/// <summary>Counts units, rows and periods as blocks are made, overall and by subgroup.</summary>
internal sealed class ShapeCounter(int subgroups)
{
    private readonly long[] units = new long[Math.Max(subgroups, 1)];
    private readonly long[] rows = new long[Math.Max(subgroups, 1)];
    private int periods;
    private int earliestEnd = int.MaxValue;

    public void Add(PanelBlock block)
    {
        for (int unit = 0; unit < block.Units; unit++)
        {
            int subgroup = subgroups > 0 ? block.Subgroup[unit] : 0;
            AddUnit(subgroup, block.LengthOf(unit), block.Period[block.LastRowOf(unit)]);
        }
    }

    public void AddUnit(int subgroup, int unitRows, int lastPeriod)
    {
        units[subgroup]++;
        rows[subgroup] += unitRows;
        periods = Math.Max(periods, lastPeriod + 1);
        earliestEnd = Math.Min(earliestEnd, lastPeriod);
    }

    public void Merge(ShapeCounter other)
    {
        Vectors.Add(units, other.units);
        Vectors.Add(rows, other.rows);
        periods = Math.Max(periods, other.periods);
        earliestEnd = Math.Min(earliestEnd, other.earliestEnd);
    }

    public PanelShape Shape(IReadOnlyList<Covariate> covariates, IReadOnlyList<string> subgroupNames) =>
        new(units.Sum(), rows.Sum(), periods)
        {
            Covariates = covariates,
            EndsDiffer = earliestEnd < periods - 1,
            Subgroups = [.. subgroupNames.Select((name, i) => new Subgroup(name, units[i], rows[i]))],
        };
}
