using System.Text.RegularExpressions;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Notes;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>OMOP's CONDITION_OCCURRENCE. What was ruled out has no place there, but sites leave it in.</summary>
internal static partial class OmopConditions
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;

    private static readonly OmopDomain Conditions = new(
        "condition",
        Table: "condition_occurrence",
        Start: "condition_start",
        RecordKind.Diagnoses
    );

    /// <summary>The concepts for a preliminary diagnosis, present and former.</summary>
    private static readonly HashSet<string?> Preliminary = ["32899", "4033240"];

    public static TableKind Table { get; } = new(Conditions.Matches, Read, TableRole.Supplement);

    [GeneratedRegex("ruled.?out|refuted|^((diagnosis|condition) )?excluded|entered.in.error", AnyCase)]
    private static partial Regex RuledOut();

    // "Rule out" asks for a test, and "not ruled out" leaves the doubt.
    [GeneratedRegex(@"preliminary|provisional|differential|suspected|unconfirmed|rule.?out|\br/o\b", AnyCase)]
    private static partial Regex Doubted();

    [GeneratedRegex(@"\b(not|cannot|be)\b", AnyCase)]
    private static partial Regex Hedge();

    private static void Read(ExtractTable table, ExtractWriter writer)
    {
        var events = new OmopEvents(table, writer, Conditions);
        int statusConcept = table.Header["condition_status_concept_id"];
        int statusWritten = table.Header["condition_status_source_value"];
        table.ForEachRow(() =>
        {
            if (events.Read() is not { } found)
                return;

            string? concept = table.NonZeroId(statusConcept);
            string status = $"{writer.Terms.Find(concept)?.Label} {table[statusWritten]}";
            bool speaksOfRulingOut = RuledOut().IsMatch(status);
            if (speaksOfRulingOut && !Hedge().IsMatch(status))
            {
                writer.Withdraw(found.Origin, "conditions that were ruled out or entered in error");
                return;
            }

            writer.AddDiagnosis(found.Origin, found.Time, found.Coding);
            if (speaksOfRulingOut || Preliminary.Contains(concept) || Doubted().IsMatch(status))
                writer.Count(RecordNotes.Unconfirmed);
        });
    }
}
