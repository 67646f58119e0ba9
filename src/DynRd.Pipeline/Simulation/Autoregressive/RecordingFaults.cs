namespace DynRd.Pipeline.Simulation.Autoregressive;

/// <summary>Faults of the data, which the oracle leaves out. The rule acts on a reading as it is recorded.</summary>
internal readonly record struct RecordingFaults()
{
    // Keeps a cutoff that is a multiple of the rounding step from being pushed up a step by its division's error.
    private const double DivisionError = 1e-9;

    /// <summary>
    /// The share of readings within <see cref="SortingWidth"/> above the cutoff that are recorded as far below it.
    /// </summary>
    public double Sorting { get; init; }

    public double SortingWidth { get; init; } = 2;

    /// <summary>Readings are rounded to multiples of this; 0 leaves them exact.</summary>
    public double Round { get; init; }

    /// <summary>The share of readings that are rounded to multiples of <see cref="HeapingStep"/>.</summary>
    public double Heaping { get; init; }

    public double HeapingStep { get; init; } = 5;

    /// <summary>The chance of leaving after any period.</summary>
    public double Dropout { get; init; }

    /// <summary>A further chance of leaving after a treated period.</summary>
    public double DropoutTreated { get; init; }

    /// <summary>The reading that is written down for a true level.</summary>
    public double Record(double level, double cutoff, ref Draws draws)
    {
        double edge = LowestTreatedLevel(cutoff);
        bool isJustAbove = level >= edge && level < edge + SortingWidth;
        double sorted = isJustAbove && draws.Chance(Sorting) ? 2 * edge - level : level;
        if (draws.Chance(Heaping))
            return NearestMultiple(sorted, HeapingStep);
        return Round > 0 ? NearestMultiple(sorted, Round) : sorted;
    }

    /// <summary>Whether a unit's rows stop after this period.</summary>
    public bool Leaves(bool isTreated, ref Draws draws) =>
        draws.Chance(Dropout) || (isTreated && draws.Chance(DropoutTreated));

    /// <summary>Rounding treats every level that rounds up to the cutoff: 109.5, for whole numbers and 110.</summary>
    private double LowestTreatedLevel(double cutoff) =>
        Round > 0 ? (Math.Ceiling(cutoff / Round - DivisionError) - 0.5) * Round : cutoff;

    private static double NearestMultiple(double value, double step)
    {
        double steps = Math.Round(value / step);

        // 1093 / 10 is the number nearest 109.3, which 1093 × 0.1 is not.
        return step < 1 ? steps / (1 / step) : steps * step;
    }
}
