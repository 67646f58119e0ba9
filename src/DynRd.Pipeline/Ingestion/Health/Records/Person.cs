using DynRd.Pipeline.Ingestion.Values;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>A patient's sex or gender, as the source has it.</summary>
internal enum Sex
{
    Female,
    Male,
    Other,
}

/// <summary>What one record says of a patient. Whatever it leaves out, another may say.</summary>
internal readonly record struct Person(int? BirthYear = null, Sex? Sex = null, Moment? Death = null)
{
    /// <summary>Set it for a death on an unknown date.</summary>
    public bool IsDead { get; init; }

    /// <summary>Reads F, M, female, male and other in any letter case. Anything else is unknown.</summary>
    public static Sex? ParseSex(string? text) =>
        text?.ToUpperInvariant() switch
        {
            "F" or "FEMALE" => Records.Sex.Female,
            "M" or "MALE" => Records.Sex.Male,
            "OTHER" => Records.Sex.Other,
            _ => null,
        };
}
