using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Fitting;

/// <summary>The rows that one method uses at one discount factor, and how it weighs them.</summary>
internal sealed record Sample
{
    private Sample(IPanelSource source, Surveys surveys, double? gamma, double discount, bool periodEffects)
    {
        (Source, Surveys, Gamma, PeriodEffects) = (source, surveys, gamma, periodEffects);
        Weights = Discounts.Weights(discount, source.Shape.Periods);
        WeightedPeriods = Array.IndexOf(Weights, 0) is >= 0 and int first ? first : Weights.Length;
        Horizons = gamma > 0 ? Discounts.Horizons(gamma.Value, source.Shape.Periods) : null;
    }

    public IPanelSource Source { get; init; }

    public Surveys Surveys { get; }

    /// <summary>The discount factor of the future sums; null where they are the period's own values.</summary>
    public double? Gamma { get; }

    public bool PeriodEffects { get; }

    /// <summary>Each period's weight, before the kernel's.</summary>
    public double[] Weights { get; }

    /// <summary>How many periods, from the first, have a positive weight.</summary>
    public int WeightedPeriods { get; }

    /// <summary>The horizon ahead of each period; null where it is always 1.</summary>
    public double[]? Horizons { get; }

    /// <summary>The distances of all eligible rows.</summary>
    public Survey AllRows => Surveys.Before(Weights.Length);

    /// <summary>The distances of the eligible rows that can carry weight.</summary>
    public Survey WeightedRows => Surveys.Before(WeightedPeriods);

    public static Sample Dynamic(IPanelSource source, Surveys surveys, double gamma, bool periodEffects) =>
        new(source, surveys, gamma, gamma, periodEffects);

    public static Sample Static(IPanelSource source, Surveys surveys, bool periodEffects) =>
        new(
            new PanelView(source, () =>
                block => block with { FutureOutcome = block.Outcome, FutureTreatment = block.Treatment }
            ),
            surveys,
            null,
            1,
            periodEffects
        );

    /// <summary>A sample of each unit's first eligible row, from <see cref="FirstRows"/> or <see cref="FirstRowsInPlace"/>.</summary>
    public static Sample Naive(IPanelSource firstRows, Surveys surveys, double gamma) =>
        new(firstRows, surveys, gamma, 1, periodEffects: false);

    /// <summary>Each unit's first eligible row with its future sums, and nothing else.</summary>
    public static IPanelSource FirstRows(IPanelSource source) => new PanelView(source, () =>
        {
            var picker = new RowPicker(
                (block, unit) => FirstEligible(block, unit) is >= 0 and int row ? (row, 1) : (0, 0)
            );
            return block => picker.Map(block with { Outcome = [], Treatment = [] });
        });

    /// <summary>Whole trajectories in which only the first eligible row is still eligible: slower, but the later rows can be read.</summary>
    public static IPanelSource FirstRowsInPlace(IPanelSource source) =>
        PanelView.WithDistances(source, (block, distances) =>
        {
            for (int unit = 0; unit < block.Units; unit++)
            {
                if (FirstEligible(block, unit) is >= 0 and int row)
                    distances[(row + 1)..block.UnitStart[unit + 1]].Fill(Distances.Ineligible);
            }
        });

    public T Sum<T>(Func<T> create)
        where T : class, IPanelSum => (T)Source.Sum(Gamma, create);

    private static int FirstEligible(PanelBlock block, int unit)
    {
        for (int row = block.UnitStart[unit]; row < block.UnitStart[unit + 1]; row++)
        {
            if (block.Distance[row] != Distances.Ineligible)
                return row;
        }

        return -1;
    }
}
