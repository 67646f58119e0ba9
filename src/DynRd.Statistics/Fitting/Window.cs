using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Fitting;

/// <summary>Lays out the regressors and responses of those rows of a block to which a design gives weight.</summary>
internal sealed class Window
{
    private readonly Design design;
    private readonly List<Term> terms;
    private readonly double scale;
    private readonly RowSelection selection;

    public Window(Design design)
    {
        (Layout layout, terms) = design.Arrange();
        (this.design, scale, selection, Rows) = (design, design.Scale, new(design), new(layout));
    }

    public WindowRows Rows { get; }

    /// <summary>Where each row stands in its block.</summary>
    public ReadOnlySpan<int> BlockRows => selection.Rows.AsSpan(0, Rows.Count);

    /// <summary>Where each unit stands in its block.</summary>
    public ReadOnlySpan<int> BlockUnits => selection.Units.AsSpan(0, Rows.Units);

    public WindowRows Fill(PanelBlock block)
    {
        selection.Select(block, Rows);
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
            (int first, int last) = (
                block.UnitStart[selection.Units[unit]],
                block.UnitStart[selection.Units[unit] + 1] - 1
            );
            for (int i = Rows.UnitStart[unit]; i < Rows.UnitStart[unit + 1]; i++)
                visit(i, selection.Rows[i], first, last);
        }
    }

    private void FillCurve(PanelBlock block)
    {
        ReadOnlySpan<int> rows = BlockRows;
        ReadOnlySpan<double> bandwidths = [design.Below, design.Above];
        Span<double> weight = Rows.Weight.AsSpan(0, rows.Length),
            side = Column(0),
            x = Column(1),
            sideX = Column(2);
        Span<int> group = Rows.Group.AsSpan(0, rows.Length);
        (double[] distance, int[] period, double[] discount) = (block.Distance, block.Period, design.Sample.Weights);
        (Kernel kernel, int groupMask, double shrink) = (
            design.Kernel,
            design.Sample.PeriodEffects ? -1 : 0,
            1 / scale
        );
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
        Span<double> square = Column(3),
            sideSquare = Column(4);
        for (int i = 0; i < x.Length; i++)
            (square[i], sideSquare[i]) = (x[i] * x[i], x[i] * sideX[i]);
    }

    private void FillNumber(PanelBlock block, Term term)
    {
        Span<double> values = Column(term.First);
        if (term.Covariate == Term.Constant)
            values.Fill(1);
        else
            Vectors.Gather(block.Covariates[term.Covariate], BlockRows, values);
        if (
            term.Covariate != Term.Constant
            && design.Sample.Source.Shape.Covariates[term.Covariate].StandIn is { } standIn
        )
        {
            foreach (ref double value in values)
            {
                value =
                    term.MarksMissing ? (double.IsNaN(value) ? 1 : 0)
                    : double.IsNaN(value) ? standIn
                    : value;
            }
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
            values[i] *= horizons[block.Period[selection.Rows[i]]];
    }

    private Span<double> Column(int number) => Rows.Columns[number].AsSpan(0, Rows.Count);
}
