using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Estimation;

/// <summary>The first pass of a fit: the window's moments by period, and how many units it holds.</summary>
internal sealed class MomentSum : IPanelSum<MomentSum>
{
    private readonly Window window;

    public MomentSum(Design design)
    {
        window = new(design);
        Moments = new(window.Rows.Layout, design.Sample.PeriodEffects ? design.Sample.WeightedPeriods : 1);
    }

    public Moments Moments { get; }

    public long Units { get; private set; }

    /// <summary>The units on the untreated side and on the treated side, counted only until there are enough.</summary>
    public long[] UnitsBySide { get; } = new long[2];

    public void Add(PanelBlock block)
    {
        WindowRows rows = window.Fill(block);
        Units += rows.Units;
        for (int unit = 0; unit < rows.Units && Math.Min(UnitsBySide[0], UnitsBySide[1]) < Fit.FewUnitsOnASide; unit++)
        {
            ReadOnlySpan<double> sides = rows.Columns[Design.Jump].AsSpan(rows.UnitStart[unit]..rows.UnitStart[unit + 1]);
            UnitsBySide[0] += sides.Contains(0.0) ? 1 : 0;
            UnitsBySide[1] += sides.Contains(1.0) ? 1 : 0;
        }

        Moments.Add(rows);
    }

    public void Merge(MomentSum other)
    {
        Moments.Merge(other.Moments);
        Units += other.Units;
        Vectors.Add(UnitsBySide, other.UnitsBySide);
    }
}
