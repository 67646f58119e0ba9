namespace DynRd.Pipeline.Simulation;

/// <summary>What a model calls the columns of its samples.</summary>
internal sealed record SampleColumns
{
    /// <summary>The name of the factor that a model with kinds of patient has.</summary>
    public const string PatientType = "patient_type";

    public string Unit { get; init; } = "unit";

    public string Period { get; init; } = "period";

    public string Running { get; init; } = "running";

    public string Outcome { get; init; } = "outcome";

    public string Treatment { get; init; } = "treatment";

    /// <summary>The numeric covariate that the model draws, if any. A model with kinds of patient has none.</summary>
    public string? Covariate { get; init; }

    /// <summary>Whether the treatment is written before the outcome.</summary>
    public bool TreatmentComesFirst { get; init; }
}
