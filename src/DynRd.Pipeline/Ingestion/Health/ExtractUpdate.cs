using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Health.Fhir;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>Brings the tables of health records up to date with an extract, inside the caller's transaction.</summary>
internal sealed class ExtractUpdate(SqliteConnection db, Extract extract, LoadPolicy policy, Terminal terminal)
{
    private readonly LoadLedger ledger = new(db, HealthTables.LedgerName);
    private readonly List<FileVisit> visits = [];
    private readonly List<Note> notes = [];

    public HealthLoad Run()
    {
        HealthTables.CreateMissing(db, ledger);
        var loaded = new LoadedFiles(db, ledger, new ExtractRows(db, terminal.Cancellation));
        var intake = new Intake(loaded, policy, terminal);
        Dictionary<DeliveredFile, ExtractFile> files = extract.Data.ToDictionary(
            new ExtractIdentity(ledger, extract, policy).Of
        );
        List<Arrival> arrivals = intake.Admit([.. files.Keys]);

        var admission = new ExtractLedger(db, ledger, extract);
        List<(ExtractFile File, LoadEntry Entry)> fresh = admission.Admit(arrivals, files);
        bool changes = fresh.Count > 0 || admission.HasCorrections;

        using var writer = new ExtractWriter(db);
        (long repeated, long replaced) = changes ? ReadAndSettle(fresh, writer) : default;
        intake.NoteRepeats(arrivals);
        notes.AddRange([.. admission.Notes(), .. intake.Notes]);
        List<Note> standingNotes = [.. intake.StandingNotes];
        if (extract.NotRead.Count > 0)
            standingNotes.Add(ExtractNotes.UnusedFiles(ColumnNames.List(extract.NotRead), RecordKind.AnyKind));

        return new HealthLoad
        {
            Formats = string.Join(", ", extract.Formats.Select(format => format.Name)),
            FilesRead = fresh.Count,
            FilesAlreadyLoaded = extract.Data.Count - fresh.Count,
            FilesUnloaded = intake.FilesUnloaded,
            Changed = changes || intake.FilesUnloaded > 0,
            Records = RecordKind.All.ToDictionary(kind => kind, writer.CountOf),
            Censored = writer.Censored,
            Repeated = repeated,
            Replaced = replaced,
            Skipped = writer.Skipped,
            Notes = notes,
            StandingNotes = standingNotes,
        };
    }

    /// <summary>Gives how many more rows than before are repeats, and how many more were replaced.</summary>
    private (long Repeated, long Replaced) ReadAndSettle(List<(ExtractFile, LoadEntry)> fresh, ExtractWriter writer)
    {
        OverlapCounts before = Overlaps.Count(db);
        var dictionaries = new DictionaryReader(writer);
        foreach ((ExtractFile file, LoadEntry entry) in fresh)
            Load(file, entry, writer, dictionaries);
        dictionaries.Finish();

        terminal.Progress("Looking for repeated and replaced records");
        List<Note> acrossPatients = Overlaps.Settle(db, terminal.Cancellation);
        notes.InsertRange(0, ExportChecks.Run(db, ledger.Entries()));
        notes.AddRange(acrossPatients);
        NoteDoubts(writer);

        OverlapCounts after = Overlaps.Count(db);
        long replaced = Math.Max(0, after.Replaced - before.Replaced);
        return (Math.Max(0, after.Superseded - before.Superseded - replaced), replaced);
    }

    private void Load(ExtractFile file, LoadEntry entry, ExtractWriter writer, DictionaryReader dictionaries)
    {
        // The rows that the user chose are those of the data.
        ReadOptions wholeFile = extract.Options with { HeaderRow = null, FirstRow = null, LastRow = null };
        dictionaries.Use(extract.DictionariesFor(file), dictionary => Read(dictionary, wholeFile, entry, writer));

        long storedBefore = writer.Stored;
        writer.Source = entry.Position;
        Read(file, extract.Options, entry, writer);
        ledger.Save(entry with { Rows = writer.Stored - storedBefore });
    }

    private void Read(ExtractFile file, ReadOptions options, LoadEntry entry, ExtractWriter writer)
    {
        var rejects = new RejectStore(Connection.Of(db), HealthTables.LedgerName, entry.Id, terminal.Host);
        var visit = new FileVisit(file.Input, options, rejects, terminal);
        file.Read(visit, writer);
        file.Input.RefuseIfChanged();
        visits.Add(visit);
        notes.AddRange([.. visit.Notes, .. visit.RejectNotes]);
    }

    private void NoteDoubts(ExtractWriter writer)
    {
        List<LoadEntry> entries = ledger.Entries();
        notes.AddRange(new[] { Chronology.Check(db), Discharges.Missing(db), Orders.SetAside(db) }.OfType<Note>());
        foreach ((Caveat caveat, long records) in writer.Caveats)
            notes.Add(ExtractNotes.LoadedWith(caveat, records));
        if (Medications.Unknown(db) is { } unknown)
            notes.Add(unknown);
        if (Ingredients.Unknown(db) is { } unknownIngredients)
            notes.Add(unknownIngredients);
        notes.AddRange(writer.References.Doubts());
        notes.AddRange(PatientChecks.Run(db, entries, visits));
        if (Medications.Disputed(db, entries) is { } disputed)
            notes.Add(disputed);
    }
}
