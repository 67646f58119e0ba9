using System.Text.Json.Nodes;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>Looks for signs that one id stands for several people, or several ids for one.</summary>
internal static class PatientChecks
{
    // Folders that hold one part of an extract.
    private static readonly string[] Parts =
    [
        "measurement",
        "observation",
        "drugexposure",
        "procedure",
        "medication",
        "immunization",
    ];

    /// <summary>Call once every file is read, and before committing.</summary>
    /// <exception cref="DynRdException">Device exports that name nobody have the same file name.</exception>
    public static List<Note> Run(Connection database, List<LoadEntry> entries, List<FileVisit> visits)
    {
        List<LoadEntry> devices = entries.FindAll(entry =>
            entry.Format is "dexcom" or "libre" && !entry.Options.Contains("patient=", StringComparison.Ordinal)
        );
        List<Shared> joined = SharedAmong(database, devices, entry => entry.Path ?? entry.Hash);
        if (joined.Find(patient => !patient.Id.StartsWith("wearer-", StringComparison.Ordinal)) is { } clash)
        {
            throw new DynRdException(
                $"{clash.One} and {clash.Other} name nobody and have the same file name, so they may be one patient's or two. "
                    + "Nothing was loaded. Name each file after its patient, or load each patient's files with --patient."
            );
        }

        var notes = new List<Note>();
        if (joined.Count > 0)
        {
            notes.Add(
                new(
                    "shared-wearer",
                    $"Exports that bear the same name were joined as one patient's ({Wording.Count(joined.Count, "patient")} in all). "
                        + "If the name is a placeholder for several people, load each patient's files with --patient."
                )
            );
        }

        if (visits.Count(visit => visit.IsNameless) is > 0 and int nameless)
        {
            notes.Add(
                new(
                    "nameless-exports",
                    $"Exports that name nobody, each taken for a patient called after its file: {Wording.Count(nameless)}. "
                        + "To join one patient's files, load them with --patient."
                )
            );
        }

        if (
            visits
                .Where(visit => visit is { Options.Patient: not null, Wearer: not null })
                .DistinctBy(visit => visit.Wearer)
                .Count() > 1
        )
        {
            notes.Add(
                new(
                    "several-wearers",
                    "The exports bear different names, and --patient made them one patient's. If they are not, leave it out."
                )
            );
        }

        // Ids as long as a UUID do not collide.
        List<Shared> spread = SharedAmong(
                database,
                entries.FindAll(entry => entry is { Format: "omop" or "fhir", Path: not null }),
                entry => Site(entry.Path!)
            )
            .FindAll(patient => patient.Id.Length < 32);
        if (spread is [var first, ..])
        {
            notes.Add(
                new(
                    "ids-in-folders",
                    $"Patient ids that are in several folders, such as {first.One} and {first.Other}, each taken for one patient: "
                        + $"{Wording.Count(spread.Count)}. That is right for deliveries from one source. If the folders number their patients separately, "
                        + "give each one's ids a prefix in its files, and load them again."
                )
            );
        }

        return notes;
    }

    private static string Site(string path) =>
        string.Join(
            '/',
            path.Split('/')[..^1]
                .Where(folder =>
                    !folder.Contains('=', StringComparison.Ordinal)
                    && !Array.Exists(Parts, part => Csv.Headings.Key(folder).StartsWith(part, StringComparison.Ordinal))
                )
        )
            is [_, ..] site
            ? site
            : ".";

    // The patients who have rows from more than one group of files.
    private static List<Shared> SharedAmong(Connection database, List<LoadEntry> entries, Func<LoadEntry, string> group)
    {
        if (entries.DistinctBy(group).Count() < 2)
            return [];
        var groups = new JsonObject(
            entries.Select(entry =>
                KeyValuePair.Create(FormattableString.Invariant($"{entry.Position}"), (JsonNode?)group(entry))
            )
        );
        return database.List(
            $"""
            WITH files AS MATERIALIZED (SELECT CAST(key AS INTEGER) AS source, value AS name FROM json_each(?1))
            SELECT patient, min(name), max(name)
            FROM (SELECT patient, source FROM readings UNION SELECT patient, source FROM treatments
                  UNION SELECT patient, source FROM {HealthTables.Superseded(HealthTables.Readings)}
                  UNION SELECT patient, source FROM {HealthTables.Superseded(HealthTables.Treatments)})
            JOIN files USING (source)
            GROUP BY patient HAVING min(name) < max(name)
            """,
            row => new Shared(row[0].Text, row[1].Text, row[2].Text),
            groups.ToJsonString()
        );
    }

    private sealed record Shared(string Id, string One, string Other);
}
