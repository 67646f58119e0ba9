using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Values;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>MIMIC-IV's prescriptions, and the inputevents and procedureevents of intensive care.</summary>
internal static class MimicTreatments
{
    private const string NoDrugCode = "0";

    public static TableKind[] Tables { get; } =
    [
        new((header, _) => header.HasAll("subject_id", "starttime", "drug"), ReadPrescriptions),
        new(IsProcedures, (table, writer) => ReadCare(table, writer, TreatmentKind.Procedure), TableRole.Supplement),
        new(IsInputs, (table, writer) => ReadCare(table, writer, TreatmentKind.Drug), TableRole.Supplement),
    ];

    private static bool IsCare(Headings header) => header.HasAll("subject_id", "itemid", "starttime");

    private static bool IsProcedures(Headings header, string name) =>
        IsCare(header) && (header.HasAny("value", "location") || name.Contains("procedure", StringComparison.Ordinal));

    // The table ingredientevents breaks the same inputs down into water and calories, and has no order category.
    private static bool IsInputs(Headings header, string name)
    {
        if (!IsCare(header) || name.Contains("ingredient", StringComparison.Ordinal))
            return false;
        bool looksLikeIngredients = header.HasAll("originalamount") && !header.HasAny("ordercategoryname");
        return !looksLikeIngredients || name.Contains("input", StringComparison.Ordinal);
    }

    private static void ReadPrescriptions(ExtractTable table, ExtractWriter writer)
    {
        var rows = new MimicRows(table, writer.Terms);
        int drug = table.Header["drug"];
        int formulary = table.Header["formulary_drug_cd"];
        int ndc = table.Header["ndc"];
        int start = table.TimeColumn("starttime");
        int stop = table.TimeColumn("stoptime");
        table.ForEachRow(() =>
        {
            if (table.Time(start) is not { } time)
            {
                writer.Skip("prescriptions without a full date");
                return;
            }

            // The name finds an order too, as it is all the code that emar gives a dose.
            string? nationalCode = table.Id(ndc) is NoDrugCode ? null : table.Id(ndc);
            string? name = table[formulary] is null ? null : Coding.Word(system: null, table[drug]);
            var coding = new Coding(table[formulary] ?? table.RequiredId(drug), table[drug], nationalCode)
            {
                Codings = Coding.Join([Coding.Word("NDC", nationalCode), name]),
            };

            // An order that is discontinued before it is due stops before it starts.
            Moment? end = table.Time(stop);
            TreatmentStage stage = end?.Local < time.Local ? TreatmentStage.Cancelled : TreatmentStage.Ordered;
            var course = new Course(TreatmentKind.Drug, stage)
            {
                End = end,
                OrderId = rows.PharmacyOrder(),
                OrderAlias = rows.ProviderOrder(),
            };
            writer.AddTreatment(rows.Origin(), time, coding, course);
        });
    }

    private static void ReadCare(ExtractTable table, ExtractWriter writer, TreatmentKind kind)
    {
        var rows = new MimicRows(table, writer.Terms);
        int status = table.Header["statusdescription"];
        int cancelReason = table.Header["cancelreason"];
        int amount = table.NumberColumn("amount");
        int start = table.TimeColumn("starttime");
        int end = table.TimeColumn("endtime");
        table.ForEachRow(() =>
        {
            bool isRewritten = "Rewritten".Equals(table[status], StringComparison.OrdinalIgnoreCase);
            if (isRewritten || table.NonZeroId(cancelReason) is not null || table.Number(amount) <= 0)
            {
                writer.Skip("inputs and procedures that were rewritten, cancelled or of no amount");
            }
            else if (table.Time(start) is not { } time)
            {
                writer.Skip("inputs and procedures without a full date");
            }
            else
            {
                var course = new Course(kind, TreatmentStage.Given) { End = table.Time(end) };
                writer.AddTreatment(rows.Origin(), time, rows.CodingOf(rows.Item()), course);
            }
        });
    }
}
