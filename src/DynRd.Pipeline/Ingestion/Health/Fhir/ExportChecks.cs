using Dapper;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;
using static DynRd.Statistics.Wording;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>Looks for pages and files that an export says it has, and that were not loaded.</summary>
internal static class ExportChecks
{
    public static IEnumerable<Note> Run(SqliteConnection db, List<LoadEntry> entries)
    {
        if (MissingPages(db) is { } pages)
            yield return pages;

        ILookup<long, ExportFile> files = db.Query<ExportFile>(
                "SELECT type, resources, is_listed AS isListed, source FROM dynrd_export_files"
            )
            .ToLookup(file => file.Source);

        // A file that repeats an earlier one has no rows of its own.
        ILookup<string, ExportFile> byContent = entries
            .Where(entry => files.Contains(entry.Position))
            .DistinctBy(entry => entry.Hash)
            .SelectMany(entry => files[entry.Position], (entry, file) => (entry.Hash, File: file))
            .ToLookup(pair => pair.Hash, pair => pair.File);
        foreach (LoadEntry manifest in entries.Where(entry => files[entry.Position].Any(file => file.IsListed)))
        {
            string folder = FolderOf(manifest);
            IEnumerable<ExportFile> held = entries
                .Where(entry => FolderOf(entry).StartsWith(folder, StringComparison.Ordinal))
                .SelectMany(entry => byContent[entry.Hash].Where(file => !file.IsListed));
            foreach (Note note in Compare(manifest.File.Path ?? "The piped input", files[manifest.Position], [.. held]))
                yield return note;
        }
    }

    /// <summary>
    /// Pages with one total are taken for one search, or for as many as have a last page. Some servers give the total
    /// on the first page only.
    /// </summary>
    private static Note? MissingPages(SqliteConnection db)
    {
        PageCounts pages = db.QuerySingle<PageCounts>(
            """
            WITH searches AS (
                SELECT total * max(1, sum(NOT has_next)) AS expected, sum(matches) AS found,
                    sum(has_next) AS continued, sum(NOT has_next) AS ended
                FROM dynrd_export_pages GROUP BY total)
            SELECT coalesce(sum(expected), 0) AS expected,
                coalesce(sum(min(found, coalesce(expected, found))), 0) AS found,
                total(continued) > 0 AND total(ended) = 0 AS hasNoLastPage
            FROM searches
            """
        );
        if (pages.Found < pages.Expected)
            return FhirNotes.MissingPages(pages.Found, pages.Expected);
        return pages.HasNoLastPage && pages.Expected == 0 ? FhirNotes.NoLastPage() : null;
    }

    private static IEnumerable<Note> Compare(string manifest, IEnumerable<ExportFile> listed, ExportFile[] held)
    {
        var shortfalls = new List<string>();
        foreach (IGrouping<string, ExportFile> ofType in listed.GroupBy(file => file.Type))
        {
            if (ofType.Key == ExportParts.Errors)
                yield return FhirNotes.ExportErrors(manifest);
            else if (Shortfall([.. ofType], Array.FindAll(held, file => file.Type == ofType.Key)) is { } shortfall)
                shortfalls.Add($"{ofType.Key} ({shortfall})");
        }

        if (shortfalls.Count > 0)
            yield return FhirNotes.MissingFiles(manifest, string.Join(", ", shortfalls));
    }

    /// <summary>Resources are counted where they can be, since files may have been joined or split.</summary>
    private static string? Shortfall(ExportFile[] listed, ExportFile[] held)
    {
        if (listed.Any(file => file.Resources is null))
            return held.Length < listed.Length ? $"{Count(held.Length)} of {Count(listed.Length, "file")}" : null;
        long expected = listed.Sum(file => file.Resources ?? 0);
        long found = held.Sum(file => file.Resources ?? 0);
        return found < expected ? $"{Count(found)} of {Count(expected, "resource")}" : null;
    }

    /// <summary>With its closing slash.</summary>
    private static string FolderOf(LoadEntry entry) =>
        entry.File.Path is { } path ? path[..(path.LastIndexOf('/') + 1)] : "";

    /// <summary>A row of dynrd_export_files.</summary>
    private sealed class ExportFile
    {
        public required string Type { get; init; }
        public long? Resources { get; init; }
        public bool IsListed { get; init; }
        public long Source { get; init; }
    }

    /// <summary>The matches of all the searches that were loaded.</summary>
    private sealed class PageCounts
    {
        public long Expected { get; init; }
        public long Found { get; init; }
        public bool HasNoLastPage { get; init; }
    }
}
