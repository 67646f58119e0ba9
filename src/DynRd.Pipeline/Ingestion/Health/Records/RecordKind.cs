namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>
/// One kind of health record, and the table that holds it. A migration defines that table's columns, as those of
/// <see cref="Superseded"/>. Every kind has a patient, a time, a coding and an <see cref="RecordOrigin"/>.
/// </summary>
internal sealed class RecordKind
{
    /// <summary>The table of versions that take back a record, of whatever kind.</summary>
    public const string Withdrawn = "dynrd_withdrawn";

    public static RecordKind Readings { get; } =
        new()
        {
            Table = "readings",
            Noun = "reading",
            OwnColumns = ["value", "measure_unit", "censored"],
            Facts = "patient, time, code, value, measure_unit, censored",
            CodesToShow = 25,
        };

    public static RecordKind Treatments { get; } =
        new()
        {
            Table = "treatments",
            Noun = "treatment",
            OwnColumns = ["end_time", "dose", "medication"],
            Facts = "patient, time, code, dose",
        };

    public static IReadOnlyList<RecordKind> All { get; } = [Readings, Treatments];

    /// <summary>"readings or treatments".</summary>
    public static string AnyKind { get; } = string.Join(" or ", All.Select(kind => kind.Table));

    /// <summary>The table that users query. Its name is the plural of <see cref="Noun"/>.</summary>
    public required string Table { get; init; }

    public required string Noun { get; init; }

    /// <summary>The columns that not every kind has, in the order in which the writer binds them.</summary>
    public required IReadOnlyList<string> OwnColumns { get; init; }

    /// <summary>The columns, as SQL, in which rows of two files must agree to tell of the same event.</summary>
    public required string Facts { get; init; }

    /// <summary>How many of its commonest codes a load prints.</summary>
    public int CodesToShow { get; init; } = 10;

    /// <summary>Where rows wait that a later one repeats or replaces, in case that one is corrected away.</summary>
    public string Superseded => $"dynrd_superseded_{Table}";
}
