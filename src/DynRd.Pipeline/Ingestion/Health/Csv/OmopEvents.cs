using System.Text.RegularExpressions;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>How one of OMOP's clinical tables names its columns.</summary>
/// <param name="Name">As in <c>drug</c>_concept_id.</param>
/// <param name="Table">As in <c>drug_exposure</c>_id.</param>
/// <param name="Start">As in <c>drug_exposure_start</c>_date.</param>
internal sealed record OmopDomain(string Name, string Table, string Start)
{
    public Caveat BareConcept { get; } = ExtractNotes.BareConcept(Name);

    public bool Matches(Headings header, string fileName)
    {
        // DRUG_ERA and DOSE_ERA have a person and a drug too.
        bool isEra = Name == "drug" && !header.HasStarting(Table);
        return header.HasAll("person_id", $"{Name}_concept_id") && !isEra;
    }
}

/// <summary>What the rows of all OMOP's clinical tables tell: to whom, when and what.</summary>
internal readonly record struct OmopEvent(RecordOrigin Origin, Moment Time, Coding Coding);

/// <summary>Reads the columns that all OMOP's clinical tables share.</summary>
internal sealed partial class OmopEvents
{
    private const string NoMatchingConcept = "0";

    private readonly ExtractTable table;
    private readonly ExtractWriter writer;
    private readonly OmopDomain domain;
    private readonly int id;
    private readonly int person;
    private readonly int concept;
    private readonly int sourceConcept;
    private readonly int sourceValue;
    private readonly int date;
    private readonly int dateTime;

    public OmopEvents(ExtractTable table, ExtractWriter writer, OmopDomain domain)
    {
        this.table = table;
        this.writer = writer;
        this.domain = domain;
        id = table.Header[$"{domain.Table}_id"];
        person = table.Header["person_id"];
        concept = table.Header[$"{domain.Name}_concept_id"];
        sourceConcept = table.Header[$"{domain.Name}_source_concept_id"];
        sourceValue = table.Header[$"{domain.Name}_source_value"];
        date = table.TimeColumn($"{domain.Start}_date");
        dateTime = table.TimeColumn($"{domain.Start}_datetime");
        if (date == Headings.Absent && dateTime == Headings.Absent)
            throw table.Lacks($"{domain.Start}_date");
    }

    /// <summary>The current row. Null, with the reason counted, if it has no date or no code.</summary>
    public OmopEvent? Read()
    {
        if (ReadTime() is not { } time)
        {
            writer.Skip($"{domain.Name}s without a full date");
            return null;
        }

        if (ReadCoding() is not { } coding)
        {
            writer.Skip($"{domain.Name}s without a code");
            return null;
        }

        // Each refresh of a database may number its rows anew, so an id alone does not make two rows the same.
        string? record = table.Id(id) is { } number
            ? FormattableString.Invariant($"{domain.Name}/{number}/{coding.Code}/{time.Local:yyyyMMdd}")
            : null;
        return new OmopEvent(new RecordOrigin(table.RequiredId(person), table.Line, record), time, coding);
    }

    /// <summary>The concept id in a column of the current row; null if it has none.</summary>
    public string? Concept(int column)
    {
        string? conceptId = table.Id(column);
        return conceptId is NoMatchingConcept ? null : conceptId;
    }

    [GeneratedRegex("^[0-9]{1,7}-[0-9]$")]
    private static partial Regex LoincCode();

    // The date is the required column, and the local one where the datetime is in UTC, so it wins if they differ.
    private Moment? ReadTime()
    {
        Moment? day = table.Time(date);
        Moment? exact = table.Time(dateTime);
        return day is null || exact?.Local.Date == day.Value.Local.Date ? exact : day;
    }

    private Coding? ReadCoding()
    {
        string? conceptId = Concept(concept);
        string? written = table[sourceValue];
        VocabularyEntry? standard = writer.Terms.Find(conceptId);
        VocabularyEntry? source = writer.Terms.Find(Concept(sourceConcept));

        string? wellKnown = standard?.Code ?? source?.Code;
        if (wellKnown is null && written is not null && LoincCode().IsMatch(written))
            wellKnown = written;
        if (wellKnown is null && conceptId is not null && standard is null)
            writer.Count(domain.BareConcept);

        if ((wellKnown ?? conceptId ?? written) is not { } code)
            return null;
        string? otherCode = source?.Code == code ? null : source?.Code;
        return new Coding(code, standard?.Label ?? source?.Label, otherCode);
    }
}
