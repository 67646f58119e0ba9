using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Fitting;

/// <summary>The first pass of a fit: the window's moments by period, and how many units it holds.</summary>
internal sealed class MomentSum : IPanelSum<MomentSum>
{
    private readonly Window window;
    private readonly long[] unitsBySide = new long[2];

    // ΣW on each side, then ΣW².
    private readonly double[] weights = new double[4];

    public MomentSum(Design design)
    {
        window = new(design);
        Moments = new(window.Rows.Layout, design.Sample.PeriodEffects ? design.Sample.WeightedPeriods : 1);
    }

    public Moments Moments { get; }

    public long Units { get; private set; }

    /// <summary>The units with a row on a side: 0 untreated, 1 treated.</summary>
    public long UnitsOn(int side) => unitsBySide[side];

    /// <summary>(ΣW)² / ΣW² over the units' weights W on a side: the number of equally weighted units that would be as informative.</summary>
    public double EffectiveUnits(int side) =>
        weights[2 + side] > 0 ? weights[side] * weights[side] / weights[2 + side] : unitsBySide[side];

    public void Add(PanelBlock block)
    {
        WindowRows rows = window.Fill(block);
        Units += rows.Units;
        ReadOnlySpan<double> weight = rows.Weight.AsSpan(0, rows.Count),
            side = rows.Columns[Design.Jump].AsSpan(0, weight.Length);
        for (int unit = 0, i = 0; unit < rows.Units; unit++)
        {
            double untreated = 0,
                treated = 0;
            for (int end = rows.UnitStart[unit + 1]; i < end; i++)
                (untreated, treated) = (untreated + weight[i] * (1 - side[i]), treated + weight[i] * side[i]);
            (weights[0], weights[1]) = (weights[0] + untreated, weights[1] + treated);
            (weights[2], weights[3]) = (weights[2] + untreated * untreated, weights[3] + treated * treated);
            unitsBySide[0] += untreated > 0 ? 1 : 0;
            unitsBySide[1] += treated > 0 ? 1 : 0;
        }

        Moments.Add(rows);
    }

    public void Merge(MomentSum other)
    {
        Moments.Merge(other.Moments);
        Units += other.Units;
        Vectors.Add(unitsBySide, other.unitsBySide);
        Vectors.AddScaled(weights, 1, other.weights);
    }
}
