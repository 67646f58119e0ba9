using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Panels.Codes;

/// <summary>Finds the records of code sets. It reads each table once, so one should serve a whole panel.</summary>
internal sealed class CodeFinder(SqliteConnection db)
{
    private readonly Dictionary<string, List<StoredCoding>> codingsByTable = [];

    /// <summary>The records that any of the terms finds. A note names the terms that find none.</summary>
    /// <param name="set">The codes.</param>
    /// <param name="optionKey">The option that gave them.</param>
    /// <param name="tables">The tables of records to search, all of which exist.</param>
    /// <exception cref="DynRdException">The set finds nothing, or one of its terms is in two systems.</exception>
    public CodeMatch Require(CodeSet set, string optionKey, params string[] tables) =>
        Find(set, optionKey, tables, mustMatch: _ => false);

    /// <summary>
    /// As <see cref="Require"/>, but each code that was typed must find records, since a slip in one of several would
    /// thin the panel.
    /// </summary>
    public CodeMatch RequireEach(CodeSet set, string optionKey, params string[] tables) =>
        Find(set, optionKey, tables, mustMatch: term => term.IsTypedCode);

    /// <summary>Refuses a term unless one system has it in all its records. An unknown system may be any.</summary>
    private static void RefuseTwoSystems(CodeTerm term, List<Hit> hits, string optionKey)
    {
        // But what does not even look like an ICD code is none, though it may start as one does.
        bool findsIcd = term.IsPrefix && hits.Exists(hit => hit.Code.Dotted is not null);
        List<Hit> known = hits.FindAll(hit =>
            hit.Code.System != SystemNames.Unknown || (findsIcd && hit.Code.Dotted is null)
        );
        int codings = known.DistinctBy(hit => hit.Coding).Count();
        ILookup<string, StoredCoding> bySystem = known.ToLookup(hit => hit.Code.System, hit => hit.Coding);
        if (codings == 0 || bySystem.Any(system => system.Distinct().Count() == codings))
            return;

        IEnumerable<string> choices = bySystem.Select(system => term.TextIn(system.Key)).Order(StringComparer.Ordinal);
        throw new DynRdException(
            $"{Option(optionKey)} has {term.Text}, which is a code in {bySystem.Count} systems and may mean another "
                + $"thing in each. Give its system too, or list several if they agree: {string.Join(" or ", choices)}."
        );
    }

    /// <summary>The note for a set of one ICD revision, where some records have only the other.</summary>
    private static IEnumerable<Note> OtherRevision(List<StoredCoding> all, List<Hit> hits, string optionKey)
    {
        static bool IsIn(StoredCoding coding, string system) => coding.Codes.Any(code => code.System == system);

        bool Misses(string named, string other) =>
            hits.Exists(hit => hit.Code.System == named)
            && !hits.Exists(hit => IsIn(hit.Coding, other))
            && all.Exists(coding => IsIn(coding, other) && !IsIn(coding, named));

        if (Misses(SystemNames.Icd10, SystemNames.Icd9))
            yield return MeasureNotes.OtherRevision(optionKey, "ICD-10", "ICD-9", "icd9|250*");
        if (Misses(SystemNames.Icd9, SystemNames.Icd10))
            yield return MeasureNotes.OtherRevision(optionKey, "ICD-9", "ICD-10", "icd10|E11*");
    }

    private CodeMatch Find(CodeSet set, string optionKey, string[] tables, Predicate<CodeTerm> mustMatch)
    {
        List<StoredCoding> all = [.. tables.SelectMany(CodingsOf)];
        var index = new CodeIndex(db, all);
        var hits = new List<Hit>();
        var unmatched = new List<CodeTerm>();
        foreach (CodeTerm term in set.Terms)
        {
            List<Hit> ofTerm = [.. index.Find(term)];
            RefuseTwoSystems(term, ofTerm, optionKey);
            hits.AddRange(ofTerm);
            if (ofTerm.Count == 0)
                unmatched.Add(term);
        }

        List<CodeTerm> refused = hits.Count == 0 ? unmatched : unmatched.FindAll(mustMatch);
        if (refused.Count > 0)
        {
            Message nothingFound = new NearCodes(db, tables, all).Explain(refused, optionKey);
            throw new DynRdException($"{nothingFound}{InOtherTable(refused[0], tables)}");
        }

        HashSet<StoredCoding> found = [.. hits.Select(hit => hit.Coding)];
        List<Note> notes = [.. OtherRevision(all, hits, optionKey)];
        if (NearMisses.Of(set, all.Except(found), optionKey) is { } nearMisses)
            notes.Add(nearMisses);
        if (unmatched.Count > 0)
            notes.Add(MeasureNotes.UnmatchedCodes(optionKey, unmatched.ConvertAll(term => term.Text), set.Terms.Count));
        return new CodeMatch(all, found, notes);
    }

    /// <summary>Says if a term finds records of another kind, such as a diagnosis given for a reading.</summary>
    private Message InOtherTable(CodeTerm term, string[] searched)
    {
        bool IsIn(string table) =>
            !searched.Contains(table) && db.HasTable(table) && new CodeIndex(db, CodingsOf(table)).Find(term).Any();

        if (term.HasDescendants)
            return $"";
        if (IsIn(HealthTables.Readings))
            return $" {term.Text} finds readings, which are for {Option("running_code")} and {Option("outcome_code")}.";

        Message forEvents = $"{Option("outcome_event")} and {Option("exclude_prior")}";
        if (IsIn(HealthTables.Diagnoses))
            return $" {term.Text} finds diagnoses, which are for {forEvents}.";
        if (IsIn(HealthTables.Treatments))
            return $" {term.Text} finds treatments, which are for {Option("treatment_code")}, {forEvents}.";
        return $"";
    }

    private List<StoredCoding> CodingsOf(string table)
    {
        if (!codingsByTable.ContainsKey(table))
            codingsByTable[table] = StoredCoding.ReadAll(db, table);
        return codingsByTable[table];
    }
}
