using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Panels;

/// <summary>Counts units, rows and periods as blocks are made, overall and by subgroup.</summary>
internal sealed class Census(int subgroups) : IPanelSum<Census>
{
    private readonly long[] units = new long[Math.Max(subgroups, 1)];
    private readonly long[] rows = new long[Math.Max(subgroups, 1)];
    private int periods;

    public void Add(PanelBlock block)
    {
        for (int unit = 0; unit < block.Units; unit++)
        {
            int end = block.UnitStart[unit + 1];
            AddUnit(subgroups > 0 ? block.Subgroup[unit] : 0, end - block.UnitStart[unit], block.Period[end - 1]);
        }
    }

    public void AddUnit(int subgroup, int unitRows, int lastPeriod)
    {
        units[subgroup]++;
        rows[subgroup] += unitRows;
        periods = Math.Max(periods, lastPeriod + 1);
    }

    public void Merge(Census other)
    {
        Vectors.Add(units, other.units);
        Vectors.Add(rows, other.rows);
        periods = Math.Max(periods, other.periods);
    }

    public PanelShape Shape(IReadOnlyList<Covariate> covariates, IReadOnlyList<string> labels) =>
        new(units.Sum(), rows.Sum(), periods)
        {
            Covariates = covariates,
            Subgroups = [.. labels.Select((label, i) => new Subgroup(label, units[i], rows[i]))],
        };
}
