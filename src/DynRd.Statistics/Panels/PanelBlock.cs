namespace DynRd.Statistics.Panels;

/// <summary>
/// Whole trajectories in columns: each unit's rows together, periods rising. Arrays may be longer than <see cref="Rows"/>.
/// A source reuses its blocks, so a sum must not keep or change one.
/// </summary>
internal sealed record PanelBlock
{
    /// <summary>The size at which a block is closed: its columns then fit the processor's cache.</summary>
    public const int TargetRows = 4096;

    public required int Units { get; init; }

    /// <summary>Unit u has the rows from UnitStart[u] up to, not including, UnitStart[u + 1].</summary>
    public required int[] UnitStart { get; init; }

    public int Rows => UnitStart[Units];

    /// <summary>t, from 0.</summary>
    public required int[] Period { get; init; }

    /// <summary>x, coded as <see cref="Distances"/> says.</summary>
    public required double[] Distance { get; init; }

    public required double[] Outcome { get; init; }

    public required double[] Treatment { get; init; }

    /// <summary>Whether a row's outcome was not observed, but stands in for a gap. May be left empty when none does.</summary>
    public bool[] IsFilled { get; init; } = [];

    /// <summary>Γ of the outcome, at the discount factor that the source was asked for.</summary>
    public double[] FutureOutcome { get; init; } = [];

    /// <summary>Γ of the treatment.</summary>
    public double[] FutureTreatment { get; init; } = [];

    /// <summary>One column for each of <see cref="PanelShape.Covariates"/>. A factor holds level numbers from 0; a missing number is NaN.</summary>
    public double[][] Covariates { get; init; } = [];

    /// <summary>Each unit's place in <see cref="PanelShape.Subgroups"/>, when there are any.</summary>
    public int[] Subgroup { get; init; } = [];
}
