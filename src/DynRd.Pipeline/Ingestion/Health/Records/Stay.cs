using DynRd.Pipeline.Ingestion.Values;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>What a patient was in for a span of time.</summary>
internal enum StayKind
{
    /// <summary>Under observation, so that whatever happened was recorded.</summary>
    Enrolment,

    /// <summary>In hospital, as an inpatient.</summary>
    Admission,

    /// <summary>In intensive care, during an admission.</summary>
    Icu,

    /// <summary>Any other contact, such as with a clinic or an emergency room.</summary>
    Visit,
}

/// <summary>A span of enrolment or care. Its id is the <see cref="RecordOrigin.Stay"/> of its origin.</summary>
/// <param name="Kind">What it was.</param>
/// <param name="Start">When it began.</param>
/// <param name="End">Null while it is open. A date alone is its last day.</param>
/// <param name="PartOf">The id of the stay that it lies within.</param>
internal readonly record struct Stay(StayKind Kind, Moment Start, Moment? End, string? PartOf = null)
{
    /// <summary>OMOP's concept for it, whose ancestors may yet show a visit to be an admission.</summary>
    public string? Concept { get; init; }
}
