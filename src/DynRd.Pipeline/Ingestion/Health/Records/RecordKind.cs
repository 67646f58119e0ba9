namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>
/// One kind of health record, and the table that holds it. A migration defines that table's columns, as those of
/// <see cref="Superseded"/>. Every kind has an <see cref="RecordOrigin"/>.
/// </summary>
internal sealed class RecordKind
{
    /// <summary>The table of versions that take back a record, of whatever kind.</summary>
    public const string Withdrawn = "dynrd_withdrawn";

    /// <summary>What the files of an extract hold, for messages.</summary>
    public const string AnyKind = "readings, treatments, diagnoses, stays or patients";

    private const string ReservedPrefix = "dynrd_";

    public static RecordKind Readings { get; } =
        new()
        {
            Table = "readings",
            Noun = "reading",
            OwnColumns = [.. RecordBinding.EventColumns, "value", "measure_unit", "censored"],
            Facts = "patient, time, code, value, measure_unit, censored",
            CodesToShow = 25,
        };

    public static RecordKind Treatments { get; } =
        new()
        {
            Table = "treatments",
            Noun = "treatment",
            OwnColumns =
            [
                .. RecordBinding.EventColumns,
                "end_time",
                "end_timed",
                "ongoing",
                "kind",
                "stage",
                "dose",
                "order_id",
                "order_alias",
                "medication",
            ],
            Facts = "patient, time, code, dose",
            CodesToShow = 10,
        };

    public static RecordKind Diagnoses { get; } =
        new()
        {
            Table = "dynrd_diagnoses",
            Noun = "diagnosis",
            OwnColumns = [.. RecordBinding.EventColumns, "dated_by"],
            Facts = "patient, time, code",
            CodesToShow = 10,
        };

    public static RecordKind Stays { get; } =
        new()
        {
            Table = "dynrd_stays",
            Noun = "stay",
            OwnColumns = ["kind", "stay", "part_of", "concept", "time", "timed", "utc_offset", "end_time", "end_timed"],
            Facts = "patient, kind, time",
        };

    public static RecordKind PatientRecords { get; } =
        new()
        {
            Table = "dynrd_patient_records",
            Noun = "patient record",
            OwnColumns = ["birth_year", "sex", "dead", "death_time", "death_timed", "utc_offset"],
            Facts = "patient, birth_year, sex, dead, death_time",
        };

    public static IReadOnlyList<RecordKind> All { get; } = [Readings, Treatments, Diagnoses, Stays, PatientRecords];

    /// <summary>The table that users query.</summary>
    public required string Table { get; init; }

    public required string Noun { get; init; }

    public string Plural => PlainName.Replace('_', ' ');

    /// <summary>The columns beside those of its origin, in the order in which the writer binds them.</summary>
    public required IReadOnlyList<string> OwnColumns { get; init; }

    /// <summary>The columns, as SQL, in which rows of two files must agree to tell of the same event.</summary>
    public required string Facts { get; init; }

    /// <summary>How many of its commonest codes a load prints; none for a kind that has no codes.</summary>
    public int CodesToShow { get; init; }

    /// <summary>Whether a migration makes its table. Otherwise a load does, as the name may be the user's.</summary>
    public bool HasReservedName => Table.StartsWith(ReservedPrefix, StringComparison.Ordinal);

    /// <summary>Where rows wait that a later one repeats or replaces, in case that one is corrected away.</summary>
    public string Superseded => $"dynrd_superseded_{PlainName}";

    private string PlainName => HasReservedName ? Table[ReservedPrefix.Length..] : Table;
}
