namespace DynRd.Pipeline.Simulation.Autoregressive;

/// <summary>Faults of the data, which the oracle leaves out. The rule acts on a reading as it is recorded.</summary>
internal readonly record struct RecordingFaults()
{
    /// <summary>The share of readings within <see cref="SortingWidth"/> above the cutoff that are recorded as far below it.</summary>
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

    public double Record(double level, double cutoff, ref Draws draws)
    {
        // Rounding moves the level at which treatment starts, and sorting must carry a reading across that.
        double edge = Round > 0 ? (Math.Ceiling(cutoff / Round - 1e-9) - 0.5) * Round : cutoff;
        if (level >= edge && level < edge + SortingWidth && draws.Chance(Sorting))
            level = 2 * edge - level;
        return draws.Chance(Heaping) ? Nearest(level, HeapingStep)
            : Round > 0 ? Nearest(level, Round)
            : level;
    }

    public bool Leaves(bool treated, ref Draws draws) =>
        draws.Chance(Dropout) || (treated && draws.Chance(DropoutTreated));

    // 1093 / 10 is the number nearest 109.3, which 1093 × 0.1 is not.
    private static double Nearest(double value, double step) =>
        step < 1 ? Math.Round(value / step) / (1 / step) : Math.Round(value / step) * step;
}
