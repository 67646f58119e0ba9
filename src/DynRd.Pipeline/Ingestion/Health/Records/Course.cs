using DynRd.Pipeline.Ingestion.Values;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>Whether a treatment is a drug, which a vaccine is too, or a procedure.</summary>
internal enum TreatmentKind
{
    Drug,
    Procedure,
}

/// <summary>How near to the patient a treatment is known to have come.</summary>
internal enum TreatmentStage
{
    Cancelled,
    Ordered,
    Dispensed,
    Given,
}

/// <summary>What a treatment has beside its start and its code.</summary>
/// <param name="Kind">Drug or procedure.</param>
/// <param name="Stage">Null where the source does not say.</param>
internal readonly record struct Course(TreatmentKind Kind, TreatmentStage? Stage = null)
{
    /// <summary>When it stopped; a date alone is the last day covered. Null for one dose, or if unknown.</summary>
    public Moment? End { get; init; }

    /// <summary>Whether it has no end because it still ran when the extract was made.</summary>
    public bool IsOngoing { get; init; }

    /// <summary>Units of insulin.</summary>
    public double? Dose { get; init; }

    /// <summary>An order's own id, or that of the order which this carries out and so replaces.</summary>
    public string? OrderId { get; init; }

    /// <summary>Another id of this order, or the id of one that this carries out and leaves standing.</summary>
    public string? OrderAlias { get; init; }

    /// <summary>The FHIR Medication that gives the coding, once every file has been read.</summary>
    public string? MedicationId { get; init; }
}
