namespace DynRd.Statistics.Trajectories;

/// <summary>What cleaning must know of the whole input before it can work on one unit.</summary>
internal sealed record CleaningPlan(EstimateOptions Options)
{
    /// <summary>The length of a period, on the input's scale.</summary>
    public double Step { get; init; } = 1;

    /// <summary>The earliest period of any unit, on the input's scale.</summary>
    public double FirstPeriod { get; init; }

    /// <summary>Whether periods are each unit's rows in order, however far apart.</summary>
    public bool ByVisit { get; init; }

    public int Subgroups { get; init; }

    /// <summary>For each covariate, what a block holds for an empty cell.</summary>
    public double[] EmptyCovariates { get; init; } = [];

    public int Covariates => EmptyCovariates.Length;
}
