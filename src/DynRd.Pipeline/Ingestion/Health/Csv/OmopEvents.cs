using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>How one of OMOP's clinical tables names its columns.</summary>
/// <param name="Name">As in <c>drug</c>_concept_id.</param>
/// <param name="Table">As in <c>drug_exposure</c>_id.</param>
/// <param name="Start">As in <c>drug_exposure_start</c>_date.</param>
/// <param name="Kind">What its rows become.</param>
internal sealed record OmopDomain(string Name, string Table, string Start, RecordKind Kind)
{
    public Caveat BareConcept { get; } = ExtractNotes.BareConcept(Name);

    public bool Matches(Headings header, string name)
    {
        // The eras have a person and a concept too, and only sum up the rows of these tables.
        bool isEra = header.HasStarting("drug_era", "dose_era", "condition_era");
        bool hasOwnColumns = Kind == RecordKind.Readings || header.HasStarting(Table, $"{Start}_date");
        return header.HasAll("person_id", $"{Name}_concept_id") && hasOwnColumns && !isEra;
    }
}

/// <summary>What the rows of all OMOP's clinical tables tell: to whom, when and what.</summary>
internal readonly record struct OmopEvent(RecordOrigin Origin, Moment Time, Coding Coding);

/// <summary>Reads the columns that all OMOP's clinical tables share.</summary>
internal sealed class OmopEvents(ExtractTable table, ExtractWriter writer, OmopDomain domain)
{
    private readonly int id = table.Header[$"{domain.Table}_id"];
    private readonly int person = table.Header["person_id"];
    private readonly int visit = table.Header["visit_occurrence_id"];
    private readonly OmopTime start = new OmopTime(table, writer, domain.Start).Required();
    private readonly OmopCodings codings = new(table, writer, domain);

    /// <summary>The current row. Null, with the reason counted, if it has no date or no code.</summary>
    public OmopEvent? Read()
    {
        if (start.Start() is not { } time)
        {
            writer.Skip($"{domain.Name}s without a full date");
            return null;
        }

        if (codings.Read() is not { } coding)
        {
            writer.Skip($"{domain.Name}s without a code");
            return null;
        }

        // Each refresh of a database may number its rows anew, so an id alone does not make two rows the same.
        string? record = table.Id(id) is { } number
            ? FormattableString.Invariant($"{domain.Name}/{number}/{coding.Code}/{time.Local:yyyyMMdd}")
            : null;
        var origin = new RecordOrigin(table.RequiredId(person), table.Line, record) { Stay = table.NonZeroId(visit) };
        return new OmopEvent(origin, time, coding);
    }
}
