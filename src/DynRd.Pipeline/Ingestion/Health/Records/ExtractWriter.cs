using System.Runtime.InteropServices;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>Stores what the readers find, and counts what they leave.</summary>
internal sealed class ExtractWriter : IDisposable
{
    private readonly Dictionary<RecordKind, RecordInserter> inserters;
    private readonly Statement withdrawal;
    private readonly Statement medication;

    public ExtractWriter(SqliteConnection db)
    {
        Database = db;
        Terms = new Terms(db);
        References = new PatientReferences(db);

        var connection = Connection.Of(db);
        inserters = RecordKind.All.ToDictionary(kind => kind, kind => new RecordInserter(connection, kind));
        withdrawal = connection.Prepare(
            "INSERT INTO dynrd_withdrawn (patient, record, updated, source, position) VALUES (?, ?, ?, ?, ?)"
        );
        medication = connection.Prepare(
            "INSERT INTO dynrd_medications (medication, source, code, label, other_codes) VALUES (?, ?, ?, ?, ?)"
        );
    }

    public SqliteConnection Database { get; }

    /// <summary>The dictionary that goes with the file being read.</summary>
    public Terms Terms { get; }

    public PatientReferences References { get; }

    /// <summary>The position in the ledger of the file being read.</summary>
    public long Source { get; set; }

    /// <summary>How many records were stored, of all kinds.</summary>
    public long Stored => RecordKind.All.Sum(CountOf);

    /// <summary>How many of the readings are only a limit.</summary>
    public long Censored { get; private set; }

    /// <summary>How many records were left out, by reason.</summary>
    public Dictionary<string, long> Skipped { get; } = [];

    /// <summary>How many records were stored with each stand-in.</summary>
    public Dictionary<Caveat, long> Caveats { get; } = [];

    public long CountOf(RecordKind kind) => inserters[kind].Count;

    /// <param name="reason">Which records, to follow the word "Skipped".</param>
    public void Skip(string reason) => CollectionsMarshal.GetValueRefOrAddDefault(Skipped, reason, out _)++;

    public void Count(Caveat caveat) => CollectionsMarshal.GetValueRefOrAddDefault(Caveats, caveat, out _)++;

    public void AddReading(RecordOrigin origin, Moment time, Coding coding, Quantity quantity)
    {
        RecordInserter readings = inserters[RecordKind.Readings];
        readings.Begin(origin, Source, time, coding).Real(quantity.Value).Text(quantity.Unit).Text(quantity.Censored);
        readings.Insert();
        if (quantity.Censored is not null)
            Censored++;
    }

    /// <summary>With <paramref name="medicationId"/>, the coding is filled in once every file has been read.</summary>
    public void AddTreatment(
        RecordOrigin origin,
        Moment time,
        Coding coding,
        Moment? end = null,
        double? dose = null,
        string? medicationId = null
    )
    {
        RecordInserter treatments = inserters[RecordKind.Treatments];
        treatments.Begin(origin, Source, time, coding).Time(end?.Local).Real(dose).Text(medicationId);
        treatments.Insert();
    }

    /// <summary>Skips a record, and retires the earlier versions of it that any file holds.</summary>
    public void Withdraw(RecordOrigin origin, string reason)
    {
        Skip(reason);
        if (origin.Record is null)
            return;
        new RowBinder(withdrawal)
            .Text(origin.Patient)
            .Text(origin.Record)
            .Integer(origin.Updated)
            .Integer(Source)
            .Integer(origin.Position);
        withdrawal.Run();
    }

    public void AddMedication(string id, Coding drug)
    {
        new RowBinder(medication).Text(id).Integer(Source).Text(drug.Code).Text(drug.Label).Text(drug.OtherCodes);
        medication.Run();
    }

    public void Dispose()
    {
        foreach (RecordInserter inserter in inserters.Values)
            inserter.Dispose();
        withdrawal.Dispose();
        medication.Dispose();
        Terms.Dispose();
        References.Dispose();
    }
}
