using System.Text.RegularExpressions;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Notes;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>What the rows of one of OMOP's clinical tables are about.</summary>
internal sealed partial class OmopCodings(ExtractTable table, ExtractWriter writer, OmopDomain domain)
{
    /// <summary>The system of concept ids.</summary>
    private const string ConceptIds = "omop";

    /// <summary>Source values may all differ, and must not fill the memory.</summary>
    private const int MostRemembered = 100_000;

    private readonly int concept = table.Header[$"{domain.Name}_concept_id"];
    private readonly int sourceConcept = table.Header[$"{domain.Name}_source_concept_id"];
    private readonly int sourceValue = table.Header[$"{domain.Name}_source_value"];
    private readonly Dictionary<Cells, Meaning> remembered = [];
    private readonly Dictionary<string, string> firstCodeByConcept = [];

    /// <summary>The current row's; null if it has no code.</summary>
    public Coding? Read()
    {
        var cells = new Cells(table.NonZeroId(concept), table.NonZeroId(sourceConcept), table[sourceValue]);
        if (!remembered.TryGetValue(cells, out Meaning meaning))
        {
            if (remembered.Count == MostRemembered)
                remembered.Clear();
            meaning = Explain(cells);
            remembered[cells] = meaning;
        }

        if (meaning.IsBare)
            writer.Count(domain.BareConcept);
        if (meaning.IsSplit)
            writer.Count(RecordNotes.SplitConcept);
        return meaning.Coding;
    }

    /// <summary>Short, and with a digit: anything else may be free text.</summary>
    [GeneratedRegex("^(?=.*[0-9])[A-Za-z0-9.:-]{1,20}$")]
    private static partial Regex CodeShape();

    private Meaning Explain(Cells cells)
    {
        VocabularyEntry? standard = writer.Terms.Find(cells.Concept);
        VocabularyEntry? source = writer.Terms.Find(cells.SourceConcept);
        if (MainCode(cells, standard, source) is not { } main)
            return default;

        string? sourceCode = source is { IsWellKnown: true } ? source.Code : null;
        Coding coding = main with
        {
            Label = standard?.Label ?? source?.Label,
            OtherCodes = sourceCode == main.Code ? null : sourceCode,
            Codings = FurtherCodes(cells, standard, source, main),
        };
        if (cells.Concept is not { } conceptId)
            return new Meaning(coding, IsBare: false, IsSplit: false);

        if (firstCodeByConcept.TryAdd(conceptId, coding.Code))
            writer.Ancestors.Use(conceptId, writer.Source);
        bool isBare = coding.System == ConceptIds && standard is null;
        return new Meaning(coding, isBare, IsSplit: firstCodeByConcept[conceptId] != coding.Code);
    }

    private Coding? MainCode(Cells cells, VocabularyEntry? standard, VocabularyEntry? source)
    {
        Coding? CodeOf(VocabularyEntry? term) =>
            term?.Code is { } code && (term.IsWellKnown || domain.Kind == RecordKind.Diagnoses)
                ? new Coding(code) { System = term.System }
                : null;

        if ((CodeOf(standard) ?? CodeOf(source)) is { } explained)
            return explained;
        if (cells.SourceValue is { } written && Coding.IsLoinc(written))
            return new Coding(written) { System = Coding.Loinc };
        if (cells.Concept is { } conceptId)
            return new Coding(conceptId) { System = ConceptIds };
        return cells.SourceValue is { } unmapped ? new Coding(unmapped) : null;
    }

    private string? FurtherCodes(Cells cells, VocabularyEntry? standard, VocabularyEntry? source, Coding main)
    {
        // Laboratories reuse their local codes, so a reading is found by its concepts alone.
        bool isCode = domain.Kind != RecordKind.Readings && CodeShape().IsMatch(cells.SourceValue ?? "");
        bool isNew = cells.SourceValue != main.Code && cells.SourceValue != source?.Code;
        string?[] codes =
        [
            Coding.Word(ConceptIds, cells.Concept),
            Coding.Word(standard?.System, standard?.Code),
            Coding.Word(ConceptIds, cells.SourceConcept),
            Coding.Word(source?.System, source?.Code),
            isCode && isNew ? Coding.Word(system: null, cells.SourceValue) : null,
        ];
        return Coding.Join(codes.Except([Coding.Word(main.System, main.Code)]));
    }

    /// <summary>What a row has in its three columns of codes.</summary>
    private readonly record struct Cells(string? Concept, string? SourceConcept, string? SourceValue);

    /// <summary>What those cells come to.</summary>
    /// <param name="Coding">Null if they hold no code.</param>
    /// <param name="IsBare">Whether the code is a concept id that nothing explains.</param>
    /// <param name="IsSplit">Whether earlier rows of the same concept have another code.</param>
    private readonly record struct Meaning(Coding? Coding, bool IsBare, bool IsSplit);
}
