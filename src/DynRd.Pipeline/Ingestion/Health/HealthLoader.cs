using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>Loads health-record extracts into the tables <c>readings</c> and <c>treatments</c>.</summary>
internal static class HealthLoader
{
    /// <summary>The format of the first file in or under these paths that is part of an extract. Pipes are not looked at.</summary>
    public static HealthFormat? Detect(
        SqliteConnection database,
        IReadOnlyList<string> paths,
        ReadOptions options,
        Terminal terminal
    )
    {
        foreach (
            FoundFile found in FoundFile
                .Under(paths, database.DataSource)
                .Where(found => found.MayBeRead && FoundFile.HasContent(found.Path))
        )
        {
            using var input = InputFile.Open(found.Path, terminal);
            if (found.Recognise(input, options) is { Format: { } format, IsDictionary: false })
                return format;
        }

        return null;
    }

    /// <summary>Loads files and folders, all at once or not at all. It may be called inside a transaction.</summary>
    /// <param name="database">From <see cref="Storage.Database.Open"/>.</param>
    /// <param name="paths">Files, folders or <c>-</c>. Where they overlap, later ones win.</param>
    /// <param name="format">What the user named; with null, each file is recognised.</param>
    /// <param name="options">The user's overrides.</param>
    /// <param name="terminal">For progress and cancellation. Nothing else is printed.</param>
    public static HealthLoad Load(
        SqliteConnection database,
        IReadOnlyList<string> paths,
        HealthFormat? format,
        ReadOptions options,
        Terminal terminal
    )
    {
        using var extract = new Extract(options, terminal);
        extract.Open(paths, format, database.DataSource);

        var native = Connection.Of(database);
        using var change = new AllOrNothing(database, terminal.Cancellation);
        using CancellationTokenRegistration interrupt = native.InterruptOn(terminal.Cancellation);
        HealthTables.Create(database);
        var ledger = new ExtractLedger(database);
        List<(ExtractFile File, LoadEntry Entry)> fresh = ledger.Admit(extract, options);
        bool changes = fresh.Count + ledger.Corrected.Count > 0;
        (long aside, long replaced) = changes ? Overlaps.Count(database) : default;

        var notes = new List<Note>();
        using var writer = new ExtractWriter(native);
        var visits = new List<FileVisit>();
        ExtractFile[] terms = [];
        foreach ((ExtractFile file, LoadEntry entry) in fresh)
        {
            if (extract.DictionariesFor(file) is var wanted && !wanted.SequenceEqual(terms))
            {
                writer.Terms.Clear();
                foreach (ExtractFile dictionary in terms = wanted)
                    Read(dictionary, options with { HeaderRow = null, FirstRow = null, LastRow = null }, entry);
            }

            long before = writer.Readings + writer.Treatments;
            writer.Source = entry.Position;
            Read(file, options, entry);
            ledger.Save(entry with { Rows = writer.Readings + writer.Treatments - before });
        }

        (long nowAside, long nowReplaced) = (aside, replaced);
        if (changes)
        {
            terminal.Progress("Looking for repeated and replaced records");
            Overlaps.Settle(database, terminal.Cancellation);
            (nowAside, nowReplaced) = Overlaps.Count(database);
            notes.AddRange([
                .. Doubts(native, writer),
                .. writer.References.Doubts(),
                .. PatientChecks.Run(native, ledger.Entries(), visits),
            ]);
            if (Overlaps.CheckMedications(database) is { } disputed)
                notes.Add(disputed);
        }

        if (ledger.Corrected.Count > 0)
        {
            notes.Add(
                new(
                    "changed-files",
                    $"Changed since the last load, so the earlier rows were taken out: {ColumnNames.List(ledger.Corrected)}."
                )
            );
        }

        if (extract.NotRead is [_, ..] unused)
        {
            notes.Add(
                new(
                    "unused-files",
                    $"Not read, as no part of the extract that holds readings or treatments: {ColumnNames.List(unused)}. "
                        + "If one does hold them, save it as CSV with its header, or as NDJSON."
                )
            );
        }

        var load = new HealthLoad(
            string.Join(", ", extract.Data.Select(file => file.Format!.Value.Name()).Distinct()),
            writer.Skipped,
            notes
        )
        {
            FilesRead = fresh.Count,
            FilesAlreadyLoaded = extract.Data.Count() - fresh.Count,
            Changed = changes,
            Readings = writer.Readings,
            Treatments = writer.Treatments,
            Censored = writer.Censored,
            Rejected = visits.Sum(visit => visit.Rejected),
            Replaced = Math.Max(0, nowReplaced - replaced),
            Repeated = Math.Max(0, nowAside - aside - Math.Max(0, nowReplaced - replaced)),
        };
        terminal.Cancellation.ThrowIfCancellationRequested();
        change.Commit();
        return load;

        void Read(ExtractFile file, ReadOptions settings, LoadEntry entry)
        {
            var visit = new FileVisit(file.Input, settings, native, entry.Id, terminal);
            file.Read(visit, writer);
            file.Input.RefuseIfChanged();
            visits.Add(visit);
            notes.AddRange([.. visit.Warnings, .. visit.RejectNotes]);
        }
    }

    private static IEnumerable<Note> Doubts(Connection database, ExtractWriter writer)
    {
        foreach ((string what, long count) in writer.Caveats)
            yield return new("caveat", $"Loaded {what}: {Wording.Count(count)}.");
        if (database.Number("SELECT count(*) FROM treatments WHERE code = medication") is > 0 and long unnamed)
        {
            yield return new(
                "unknown-medications",
                $"Treatments that have no drug code until their Medication resources are loaded: {Wording.Count(unnamed)}."
            );
        }
    }
}
