using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Estimation;

/// <summary>Picks out of a block the rows that a design gives weight, and lays out their regressors and responses.</summary>
internal sealed class Window
{
    private readonly Design design;
    private readonly List<Term> terms;
    private readonly double scale;
    private int[] blockRows = [], blockUnits = [], before = [];

    public Window(Design design)
    {
        (Layout layout, terms) = design.Arrange();
        (this.design, scale, Rows) = (design, design.Scale, new(layout));
    }

    public WindowRows Rows { get; }

    /// <summary>Where each row stands in its block.</summary>
    public ReadOnlySpan<int> BlockRows => blockRows.AsSpan(0, Rows.Count);

    /// <summary>Where each unit stands in its block.</summary>
    public ReadOnlySpan<int> BlockUnits => blockUnits.AsSpan(0, Rows.Units);

    public WindowRows Fill(PanelBlock block)
    {
        Select(block);
        Rows.Reserve();
        FillCurve(block);
        int slot = 0;
        foreach (Term term in terms)
        {
            if (term.First < Rows.Layout.Dense)
                FillNumber(block, term);
            else
                FillFactor(block, term, slot++);
        }

        design.Responses.Fill(block, this);
        return Rows;
    }

    /// <summary>Calls <paramref name="visit"/> with each row's place in the window and in the block, and its unit's first and last row there.</summary>
    public void ForEachRow(PanelBlock block, Action<int, int, int, int> visit)
    {
        for (int unit = 0; unit < Rows.Units; unit++)
        {
            (int first, int last) = (block.UnitStart[blockUnits[unit]], block.UnitStart[blockUnits[unit] + 1] - 1);
            for (int i = Rows.UnitStart[unit]; i < Rows.UnitStart[unit + 1]; i++)
                visit(i, blockRows[i], first, last);
        }
    }

    // Whether a row is in the window is a coin toss to the processor, so both loops add 0 or 1 and never branch on it.
    private void Select(PanelBlock block)
    {
        ReadOnlySpan<double> distance = block.Distance.AsSpan(0, block.Rows);
        ReadOnlySpan<int> period = block.Period.AsSpan(0, distance.Length);
        Span<int> rows = Buffers.Take(ref blockRows, distance.Length), earlier = Buffers.Take(ref before, distance.Length);
        (double low, double high) = (-design.Kernel.Reach(design.Below), design.Kernel.Reach(design.Above));
        (double hole, int periods) = (design.Hole, design.Sample.WeightedPeriods);
        int count = 0;
        for (int row = 0; row < distance.Length; row++)
        {
            double x = distance[row];
            rows[count] = row;
            earlier[row] = count += (x >= low) & (x <= high) & (Math.Abs(x) >= hole) & (period[row] < periods) ? 1 : 0;
        }

        int[] starts = Rows.UnitStart = Buffers.AtLeast(Rows.UnitStart, block.Units + 1);
        Span<int> units = Buffers.Take(ref blockUnits, block.Units);
        int kept = 0, previous = 0;
        for (int unit = 0; unit < units.Length; unit++)
        {
            int end = earlier[block.UnitStart[unit + 1] - 1];
            units[kept] = unit;
            starts[kept + 1] = end;
            kept += end > previous ? 1 : 0;
            previous = end;
        }

        Rows.Units = kept;
    }

    private void FillCurve(PanelBlock block)
    {
        ReadOnlySpan<int> rows = BlockRows;
        ReadOnlySpan<double> bandwidths = [design.Below, design.Above];
        Span<double> weight = Rows.Weight.AsSpan(0, rows.Length), side = Column(0), x = Column(1), sideX = Column(2);
        Span<int> group = Rows.Group.AsSpan(0, rows.Length);
        (double[] distance, int[] period, double[] discount) = (block.Distance, block.Period, design.Sample.Weights);
        (Kernel kernel, int groupMask, double shrink) = (design.Kernel, design.Sample.PeriodEffects ? -1 : 0, 1 / scale);
        for (int i = 0; i < rows.Length; i++)
        {
            (double value, int t) = (distance[rows[i]], period[rows[i]]);
            int treated = Distances.Side(value);
            group[i] = t & groupMask;
            weight[i] = discount[t] * kernel.Weight(Math.Abs(value) / bandwidths[treated]);
            sideX[i] = (side[i] = treated) * (x[i] = value * shrink);
        }

        if (!design.IsQuadratic)
            return;
        Span<double> square = Column(3), sideSquare = Column(4);
        for (int i = 0; i < x.Length; i++)
            (square[i], sideSquare[i]) = (x[i] * x[i], x[i] * sideX[i]);
    }

    private void FillNumber(PanelBlock block, Term term)
    {
        Span<double> values = Column(term.First);
        Vectors.Gather(block.Covariates[term.Covariate], BlockRows, values);
        if (design.Sample.Source.Shape.Covariates[term.Covariate].StandIn is { } standIn)
        {
            foreach (ref double value in values)
                value = term.MarksMissing ? (double.IsNaN(value) ? 1 : 0) : double.IsNaN(value) ? standIn : value;
        }

        MultiplyByHorizon(block, term, values);
    }

    private void FillFactor(PanelBlock block, Term term, int slot)
    {
        ReadOnlySpan<int> rows = BlockRows;
        for (int i = 0; i < rows.Length; i++)
            Rows.SlotColumn[slot][i] = term.First + (int)block.Covariates[term.Covariate][rows[i]];
        Span<double> values = Rows.SlotValue[slot].AsSpan(0, rows.Length);
        values.Fill(1);
        MultiplyByHorizon(block, term, values);
    }

    private void MultiplyByHorizon(PanelBlock block, Term term, Span<double> values)
    {
        if (!term.TimesHorizon || design.Sample.Horizons is not { } horizons)
            return;
        for (int i = 0; i < values.Length; i++)
            values[i] *= horizons[block.Period[blockRows[i]]];
    }

    private Span<double> Column(int number) => Rows.Columns[number].AsSpan(0, Rows.Count);
}
