using System.Runtime.InteropServices;
using DynRd.Pipeline.Ingestion.Health.Csv;
using DynRd.Pipeline.Ingestion.Health.Fhir;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Sql.Native;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>Stores what the readers find, and counts what they leave.</summary>
internal sealed class ExtractWriter(Connection database) : IDisposable
{
    // The first five parameters of each are a record's origin, and the next five its time and coding.
    private readonly Statement reading = database.Prepare(
        """
        INSERT INTO readings (patient, record, updated, source, position, time, utc_offset, code, label, other_codes, value, measure_unit, censored)
        VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
        """
    );

    private readonly Statement treatment = database.Prepare(
        """
        INSERT INTO treatments (patient, record, updated, source, position, time, utc_offset, code, label, other_codes, end_time, dose, medication)
        VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
        """
    );

    private readonly Statement withdrawal = database.Prepare(
        "INSERT INTO dynrd_withdrawn (patient, record, updated, source, position) VALUES (?, ?, ?, ?, ?)"
    );

    private readonly Statement medication = database.Prepare(
        "INSERT INTO dynrd_medications (medication, source, code, label, other_codes) VALUES (?, ?, ?, ?, ?)"
    );

    public Connection Database => database;

    /// <summary>The dictionary that goes with the file being read.</summary>
    public Terms Terms { get; } = new(database);

    public PatientReferences References { get; } = new(database);

    /// <summary>The position in the ledger of the file being read.</summary>
    public long Source { get; set; }

    public long Readings { get; private set; }

    public long Treatments { get; private set; }

    public long Censored { get; private set; }

    /// <summary>How many records were left out, by reason.</summary>
    public Dictionary<string, long> Skipped { get; } = [];

    /// <summary>How many records were loaded on a second-best footing, by what that was.</summary>
    public Dictionary<string, long> Caveats { get; } = [];

    public void Skip(string reason) => CollectionsMarshal.GetValueRefOrAddDefault(Skipped, reason, out _)++;

    public void Caveat(string what) => CollectionsMarshal.GetValueRefOrAddDefault(Caveats, what, out _)++;

    public void AddReading(Origin origin, Moment time, Coding coding, Quantity quantity)
    {
        Bind(reading, origin, time, coding);
        reading.Bind(11, quantity.Value ?? double.NaN);
        Bind(reading, 12, quantity.Unit);
        Bind(reading, 13, quantity.Censored);
        reading.Run();
        Readings++;
        Censored += quantity.Censored is null ? 0 : 1;
    }

    /// <summary>With <paramref name="medicationId"/>, the coding is filled in once every file has been read.</summary>
    public void AddTreatment(
        Origin origin,
        Moment time,
        Coding coding,
        Moment? end = null,
        double? dose = null,
        string? medicationId = null
    )
    {
        Bind(treatment, origin, time, coding);
        Bind(treatment, 11, end);
        treatment.Bind(12, dose ?? double.NaN);
        Bind(treatment, 13, medicationId);
        treatment.Run();
        Treatments++;
    }

    /// <summary>Skips a record, and retires the earlier versions of it that any file holds.</summary>
    public void Withdraw(Origin origin, string reason)
    {
        Skip(reason);
        if (origin.Record is null)
            return;
        Bind(withdrawal, origin);
        withdrawal.Run();
    }

    public void AddMedication(string id, Coding coding)
    {
        medication.Bind(1, id);
        medication.Bind(2, Source);
        Bind(medication, 3, coding);
        medication.Run();
    }

    public void Dispose()
    {
        reading.Dispose();
        treatment.Dispose();
        withdrawal.Dispose();
        medication.Dispose();
        Terms.Dispose();
        References.Dispose();
    }

    private void Bind(Statement statement, Origin origin, Moment time, Coding coding)
    {
        Bind(statement, origin);
        Bind(statement, 6, time);
        Bind(statement, 7, time.Offset);
        Bind(statement, 8, coding);
    }

    private void Bind(Statement statement, Origin origin)
    {
        statement.Bind(1, origin.Patient);
        Bind(statement, 2, origin.Record);
        Bind(statement, 3, origin.Updated);
        statement.Bind(4, Source);
        statement.Bind(5, origin.Position);
    }

    private static void Bind(Statement statement, int first, Coding coding)
    {
        statement.Bind(first, coding.Code);
        Bind(statement, first + 1, coding.Label);
        Bind(statement, first + 2, coding.OtherCodes);
    }

    // No offset goes into the text: SQLite's date functions would move such a time to UTC, and maybe into another day or year.
    private static void Bind(Statement statement, int parameter, Moment? time)
    {
        Span<byte> text = stackalloc byte["yyyy-MM-ddTHH:mm:ss".Length];
        if (time is { } known && known.Local.TryFormat(text, out _, "s", null))
            statement.BindUtf8(parameter, text);
        else
            statement.BindNull(parameter);
    }

    private static void Bind(Statement statement, int parameter, string? text)
    {
        if (text is null)
            statement.BindNull(parameter);
        else
            statement.Bind(parameter, text);
    }

    private static void Bind(Statement statement, int parameter, long? number)
    {
        if (number is { } known)
            statement.Bind(parameter, known);
        else
            statement.BindNull(parameter);
    }
}
