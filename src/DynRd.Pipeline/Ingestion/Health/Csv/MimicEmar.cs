using System.Text.RegularExpressions;
using Dapper;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>MIMIC-IV's emar: what the nurse recorded at the bedside for each dose of an order.</summary>
internal sealed partial class MimicEmar(ExtractTable table, ExtractWriter writer)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;

    /// <summary>The code of a dose that only its order explains.</summary>
    private const string Unnamed = "unnamed";

    private readonly MimicRows rows = new(table, writer.Terms);
    private readonly int id = table.Header["emar_id"];
    private readonly int medication = table.Header["medication"];
    private readonly int action = table.Header["event_txt"];
    private readonly int charted = table.TimeColumn("charttime");

    public static TableKind Table { get; } =
        new(
            (header, _) => header.HasAll("subject_id", "charttime", "event_txt"),
            (table, writer) => new MimicEmar(table, writer).Read(),
            TableRole.Supplement
        );

    // Each of these may have "Delayed" before it, and "in Other Location" or "per Sliding Scale" after it.
    [GeneratedRegex(@"\bnot (given|administered|started|applied|flushed)\b|\bhold dose\b", AnyCase)]
    private static partial Regex NotGiven();

    [GeneratedRegex(@"\b(administered|given|applied|flushed|partial)\b", AnyCase)]
    private static partial Regex Given();

    [GeneratedRegex(@"\b(re)?started\b|\brate change\b", AnyCase)]
    private static partial Regex Running();

    [GeneratedRegex(@"(?<!not )\bstopped\b", AnyCase)]
    private static partial Regex Stopped();

    private void Read()
    {
        writer.Database.Run("CREATE TEMP TABLE dynrd_stops (patient TEXT, order_id TEXT, time TEXT)");
        using (Statement stop = Connection.Of(writer.Database).Prepare("INSERT INTO temp.dynrd_stops VALUES (?, ?, ?)"))
            table.ForEachRow(() => ReadRow(stop));
        EndInfusions();
    }

    private void ReadRow(Statement stop)
    {
        RecordOrigin origin = rows.Origin(table.Id(id) is { } number ? $"emar/{number}" : null);
        string? order = rows.PharmacyOrder() ?? rows.ProviderOrder();
        string words = table[action] ?? "";
        if (NotGiven().IsMatch(words))
        {
            writer.Withdraw(origin, "doses that were not given");
            if (order is not null)
                writer.AddNotGiven(origin.Patient, order);
        }
        else if (table.Time(charted) is not { } time)
        {
            writer.Skip("doses without a full date");
        }
        else if (Given().IsMatch(words) || Running().IsMatch(words))
        {
            AddDose(origin, time, order, isInfusion: Running().IsMatch(words));
        }
        else if (Stopped().IsMatch(words))
        {
            new RowBinder(stop).Text(origin.Patient).Text(order).Time(time.Local);
            stop.Run();
        }
        else
        {
            writer.Skip("entries in emar that are no dose, such as assessments");
        }
    }

    private void AddDose(RecordOrigin origin, Moment time, string? order, bool isInfusion)
    {
        var course = new Course(TreatmentKind.Drug, TreatmentStage.Given) { OrderId = order, IsOngoing = isInfusion };
        writer.AddTreatment(origin, time, new Coding(table[medication] ?? Unnamed, table[medication]), course);
    }

    /// <summary>An infusion runs until its order is next stopped. Without a stop, its length is not known.</summary>
    private void EndInfusions() =>
        writer.Database.Execute(
            """
            CREATE INDEX temp.dynrd_stops_in_order ON dynrd_stops (patient, order_id, time);
            UPDATE treatments SET ongoing = 0, (end_time, end_timed) = (
                SELECT stop.time, 1 FROM temp.dynrd_stops AS stop
                WHERE stop.patient = treatments.patient AND stop.order_id = treatments.order_id
                  AND stop.time >= treatments.time
                ORDER BY stop.time LIMIT 1)
            WHERE source = @Source AND ongoing;
            DROP TABLE temp.dynrd_stops;
            """,
            new { writer.Source }
        );
}
