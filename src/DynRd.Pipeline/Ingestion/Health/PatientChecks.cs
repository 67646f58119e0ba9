using System.Text.Json;
using Dapper;
using DynRd.Pipeline.Ingestion.Health.Csv;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>Looks for signs that one id stands for several people, or several ids for one.</summary>
internal static class PatientChecks
{
    /// <summary>How the names of folders start that hold one table or type of resource.</summary>
    private static readonly string[] TableFolders =
    [
        "measurement",
        "observation",
        "drugexposure",
        "procedure",
        "medication",
        "immunization",
        "patient",
        "person",
        "death",
        "condition",
        "encounter",
        "visit",
    ];

    /// <summary>Call once every file is read, and before committing.</summary>
    /// <exception cref="DynRdException">Device exports that name nobody have the same file name.</exception>
    public static IEnumerable<Note> Run(SqliteConnection db, List<LoadEntry> entries, List<FileVisit> visits)
    {
        Note?[] notes =
        [
            SharedWearer(db, entries),
            Nameless(visits),
            SeveralWearers(visits),
            IdsInFolders(db, entries),
        ];
        return notes.OfType<Note>();
    }

    private static Note? SharedWearer(SqliteConnection db, List<LoadEntry> entries)
    {
        Dictionary<long, string> exports = entries
            .Where(entry => ExtractFormat.Find(entry.Format) is { IsDevice: true })
            .Where(entry => entry.File.Content.Patient is null)
            .ToDictionary(entry => entry.Position, entry => entry.File.Path ?? entry.Hash);
        List<SharedPatient> shared = SharedAmong(db, exports);
        if (shared.Find(IsCalledAfterFile) is { } clash)
        {
            throw new DynRdException(
                $"{clash.OneGroup} and {clash.OtherGroup} name nobody and have the same file name, so they may be one "
                    + $"patient's or two. Nothing was loaded. Name each file after its patient, or load each "
                    + $"patient's files with {Advice.Option("patient")}."
            );
        }

        return shared.Count == 0 ? null : ExtractNotes.SharedWearer(shared.Count);
    }

    private static bool IsCalledAfterFile(SharedPatient patient) =>
        !patient.Id.StartsWith(Device.PseudonymPrefix, StringComparison.Ordinal);

    private static Note? Nameless(List<FileVisit> visits)
    {
        int exports = visits.Count(visit => visit.IsNameless);
        return exports == 0 ? null : ExtractNotes.NamelessExports(exports);
    }

    private static Note? SeveralWearers(List<FileVisit> visits)
    {
        int wearers = visits
            .Where(visit => visit is { Options.Patient: not null, Wearer: not null })
            .DistinctBy(visit => visit.Wearer)
            .Count();
        return wearers > 1 ? ExtractNotes.SeveralWearers() : null;
    }

    private static Note? IdsInFolders(SqliteConnection db, List<LoadEntry> entries)
    {
        var sites = new Dictionary<long, string>();
        foreach (LoadEntry entry in entries)
        {
            if (ExtractFormat.Find(entry.Format) is { IdsMayCollide: true } && entry.File.Path is { } path)
                sites[entry.Position] = SiteOf(path);
        }

        List<SharedPatient> shared = SharedAmong(db, sites)
            .FindAll(patient => patient.Id.Length < MovedRecords.UniqueIdLength);
        return shared is [{ } first, ..]
            ? ExtractNotes.IdsInFolders(shared.Count, first.OneGroup, first.OtherGroup)
            : null;
    }

    /// <summary>A file's folder, without the parts that only divide one extract.</summary>
    private static string SiteOf(string path)
    {
        string[] folders = path.Split('/')[..^1];
        string site = string.Join('/', folders.Where(folder => !DividesOneExtract(folder)));
        return site == "" ? "." : site;
    }

    /// <summary>Whether a folder is named like MEASUREMENT, or like the partition year=2020.</summary>
    private static bool DividesOneExtract(string folder) =>
        folder.Contains('=', StringComparison.Ordinal)
        || TableFolders.Any(table => Headings.Key(folder).StartsWith(table, StringComparison.Ordinal));

    /// <summary>The patients who have rows from more than one group of files.</summary>
    /// <param name="db">The database.</param>
    /// <param name="groups">The name of each file's group, by the file's position.</param>
    private static List<SharedPatient> SharedAmong(SqliteConnection db, Dictionary<long, string> groups)
    {
        if (groups.Values.Distinct().Count() < 2)
            return [];
        IEnumerable<string> tables = RecordKind.All.SelectMany(kind => new[] { kind.Table, kind.Superseded });
        string patientsInFiles = string.Join(" UNION ", tables.Select(table => $"SELECT patient, source FROM {table}"));
        string query = $"""
            WITH files AS MATERIALIZED (SELECT CAST(key AS INTEGER) AS source, value AS name FROM json_each(@groups))
            SELECT patient AS id, min(name) AS oneGroup, max(name) AS otherGroup
            FROM ({patientsInFiles}) JOIN files USING (source)
            GROUP BY patient HAVING min(name) < max(name)
            """;
        return [.. db.Query<SharedPatient>(query, new { groups = JsonSerializer.Serialize(groups) })];
    }

    /// <summary>A patient, and two of the groups of files that have rows of them.</summary>
    private sealed class SharedPatient
    {
        public required string Id { get; init; }
        public required string OneGroup { get; init; }
        public required string OtherGroup { get; init; }
    }
}
