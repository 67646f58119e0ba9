using System.Runtime.InteropServices;
using System.Text.Json;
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
    private readonly Statement notGiven;
    private readonly Statement medication;
    private readonly Statement deletion;

    public ExtractWriter(SqliteConnection db)
    {
        Database = db;
        Terms = new Terms(db);
        Ancestors = new Ancestors(db);
        References = new PatientReferences(db);

        var connection = Connection.Of(db);
        inserters = RecordKind.All.ToDictionary(kind => kind, kind => new RecordInserter(connection, kind));
        withdrawal = connection.Prepare(
            "INSERT INTO dynrd_withdrawn (patient, record, updated, source, position) VALUES (?, ?, ?, ?, ?)"
        );
        notGiven = connection.Prepare("INSERT INTO dynrd_not_given (patient, order_id, source) VALUES (?, ?, ?)");
        medication = connection.Prepare(
            """
            INSERT INTO dynrd_medications (medication, source, code, system, label, other_codes, codings, ingredients)
            VALUES (?, ?, ?, ?, ?, ?, ?, ?)
            """
        );
        deletion = connection.Prepare("INSERT INTO dynrd_deletions (record, updated, source) VALUES (?, ?, ?)");
    }

    public SqliteConnection Database { get; }

    /// <summary>The dictionary that goes with the file being read.</summary>
    public Terms Terms { get; }

    public Ancestors Ancestors { get; }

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
        if (coding.IsPersonalDetail)
        {
            Skip("observations of a birth date or an address");
            return;
        }

        RecordInserter readings = inserters[RecordKind.Readings];
        readings
            .Begin(origin, Source)
            .Event(origin, time, coding)
            .Real(quantity.Value)
            .Text(quantity.Unit)
            .Text(quantity.Censored);
        readings.Insert();
        if (quantity.Censored is not null)
            Censored++;
    }

    public void AddTreatment(RecordOrigin origin, Moment time, Coding coding, Course course)
    {
        RecordInserter treatments = inserters[RecordKind.Treatments];
        treatments
            .Begin(origin, Source)
            .Event(origin, time, coding)
            .Clock(course.End, origin)
            .Flag(course.IsOngoing)
            .Text(StoredName<TreatmentKind>.Of(course.Kind))
            .Text(StoredName<TreatmentStage>.Of(course.Stage))
            .Real(course.Dose)
            .Text(course.OrderId)
            .Text(course.OrderAlias)
            .Text(course.MedicationId);
        treatments.Insert();
    }

    /// <summary>Says that a dose of an order was not given, so that the order no longer stands for one.</summary>
    public void AddNotGiven(string patient, string orderId)
    {
        new RowBinder(notGiven).Text(patient).Text(orderId).Integer(Source);
        notGiven.Run();
    }

    public void AddDiagnosis(RecordOrigin origin, Moment time, Coding coding) =>
        AddDiagnosis(origin, time, coding, datedBy: null);

    /// <summary>A diagnosis that takes its time from the end of its stay, once every file has been read.</summary>
    public void AddDischargeDiagnosis(RecordOrigin origin, Coding coding) =>
        AddDiagnosis(origin, time: null, coding, Discharges.Pending);

    public void AddStay(RecordOrigin origin, Stay stay)
    {
        RecordInserter stays = inserters[RecordKind.Stays];
        stays
            .Begin(origin, Source)
            .Text(StoredName<StayKind>.Of(stay.Kind))
            .Text(origin.Stay)
            .Text(stay.PartOf)
            .Text(stay.Concept)
            .Clock(stay.Start, origin)
            .Integer(stay.Start.Offset)
            .Clock(stay.End, origin);
        stays.Insert();
    }

    public void AddPatient(RecordOrigin origin, Person person)
    {
        RecordInserter patients = inserters[RecordKind.PatientRecords];
        patients
            .Begin(origin, Source)
            .Integer(person.BirthYear)
            .Text(StoredName<Sex>.Of(person.Sex))
            .Flag(person.IsDead || person.Death is not null)
            .Clock(person.Death, origin)
            .Integer(person.Death?.Offset);
        patients.Insert();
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

    /// <summary>Retires the earlier versions of a record, whoever's it is.</summary>
    public void AddDeletion(string record, long? updated)
    {
        new RowBinder(deletion).Text(record).Integer(updated).Integer(Source);
        deletion.Run();
    }

    /// <summary>A FHIR Medication, with the ids of any others that it is made of.</summary>
    public void AddMedication(string id, Coding drug, IReadOnlyList<string> ingredients)
    {
        new RowBinder(medication)
            .Text(id)
            .Integer(Source)
            .Text(drug.Code)
            .Text(drug.System)
            .Text(drug.Label)
            .Text(drug.OtherCodes)
            .Text(drug.Codings)
            .Text(ingredients.Count == 0 ? null : JsonSerializer.Serialize(ingredients));
        medication.Run();
    }

    public void Dispose()
    {
        foreach (RecordInserter inserter in inserters.Values)
            inserter.Dispose();
        withdrawal.Dispose();
        notGiven.Dispose();
        medication.Dispose();
        deletion.Dispose();
        Terms.Dispose();
        Ancestors.Dispose();
        References.Dispose();
    }

    private void AddDiagnosis(RecordOrigin origin, Moment? time, Coding coding, string? datedBy)
    {
        RecordInserter diagnoses = inserters[RecordKind.Diagnoses];
        diagnoses.Begin(origin, Source).Event(origin, time, coding).Text(datedBy);
        diagnoses.Insert();
    }
}
