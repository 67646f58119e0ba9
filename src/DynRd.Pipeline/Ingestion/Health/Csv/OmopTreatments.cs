using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>OMOP's DRUG_EXPOSURE and PROCEDURE_OCCURRENCE.</summary>
internal static class OmopTreatments
{
    /// <summary>A hundred years. More is a mark for an unknown length.</summary>
    private const int MostDaysOfSupply = 36_500;

    private static readonly OmopDomain Drugs = new(
        "drug",
        Table: "drug_exposure",
        Start: "drug_exposure_start",
        RecordKind.Treatments
    );

    private static readonly OmopDomain Procedures = new(
        "procedure",
        Table: "procedure_occurrence",
        Start: "procedure",
        RecordKind.Treatments
    );

    /// <summary>By the concepts of drug_type_concept_id, present and former.</summary>
    private static readonly Dictionary<string, TreatmentStage?> Stages = new()
    {
        ["32838"] = TreatmentStage.Ordered, // EHR prescription
        ["32833"] = TreatmentStage.Ordered, // EHR order
        ["38000177"] = TreatmentStage.Ordered, // Prescription written
        ["32825"] = TreatmentStage.Dispensed, // EHR dispensing record
        ["32869"] = TreatmentStage.Dispensed, // Pharmacy claim
        ["38000175"] = TreatmentStage.Dispensed, // Prescription dispensed in pharmacy
        ["38000176"] = TreatmentStage.Dispensed, // Prescription dispensed through mail order
        ["32818"] = TreatmentStage.Given, // EHR administration record
        ["38000179"] = TreatmentStage.Given, // Physician administered drug
        ["38000180"] = TreatmentStage.Given, // Inpatient administration
    };

    public static TableKind[] Tables { get; } =
    [new(Drugs.Matches, ReadDrugs), new(Procedures.Matches, ReadProcedures)];

    private static void ReadDrugs(ExtractTable table, ExtractWriter writer)
    {
        var events = new OmopEvents(table, writer, Drugs);
        var end = new OmopTime(table, writer, "drug_exposure_end");
        int verbatimEnd = table.TimeColumn("verbatim_end_date");
        int daysSupply = table.NumberColumn("days_supply");
        int type = table.Header["drug_type_concept_id"];
        table.ForEachRow(() =>
        {
            Moment? stated = end.End() ?? table.Date(verbatimEnd);
            double? days = table.NumberIfAny(daysSupply);
            TreatmentStage? stage = Stages.GetValueOrDefault(table.Id(type) ?? "");
            if (events.Read() is not { } found)
                return;
            var course = new Course(TreatmentKind.Drug, stage) { End = EndOf(found.Time, stated, days, writer) };
            writer.AddTreatment(found.Origin, found.Time, found.Coding, course);
        });
    }

    /// <summary>
    /// A supply's last day is its start plus its days, less one. The end date is required, so sites that know none
    /// repeat the start there: a supply of several days then says more.
    /// </summary>
    private static Moment? EndOf(Moment start, Moment? stated, double? days, ExtractWriter writer)
    {
        bool isStated = stated is { } end && (end.Local.Date != start.Local.Date || days is not > 1);
        if (isStated || days is not (>= 1 and <= MostDaysOfSupply))
            return stated;
        if (stated is not null)
            writer.Count(RecordNotes.EndFromSupply);
        double daysLeft = (DateTime.MaxValue.Date - start.Local.Date).TotalDays;
        return new Moment(start.Local.Date.AddDays(Math.Min(Math.Ceiling(days.Value) - 1, daysLeft)));
    }

    private static void ReadProcedures(ExtractTable table, ExtractWriter writer)
    {
        var events = new OmopEvents(table, writer, Procedures);
        var end = new OmopTime(table, writer, "procedure_end");
        table.ForEachRow(() =>
        {
            var course = new Course(TreatmentKind.Procedure, TreatmentStage.Given) { End = end.End() };
            if (events.Read() is { } found)
                writer.AddTreatment(found.Origin, found.Time, found.Coding, course);
        });
    }
}
