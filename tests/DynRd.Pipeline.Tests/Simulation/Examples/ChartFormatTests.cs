using DynRd.Pipeline.Simulation.Examples;
using Records = DynRd.Pipeline.Tests.Ingestion.Health.Clinic;

namespace DynRd.Pipeline.Tests.Simulation.Examples;

/// <summary>One cohort gives one panel, whether it is written as OMOP, FHIR or Synthea.</summary>
public sealed class ChartFormatTests
{
    private const int Patients = 200;

    private const string HbA1c =
        "--every year --running-code 4548-4 --running-unit % --running-cutoff 6.0%,42mmol/mol --min-age 18 "
        + "--treatment-code 1025321000000109 --treatment-within 90day --exclude-prior E11* --with age,sex ";

    private const string Pressure =
        "--every year --running-code 8480-6 --outcome-event 230690007,admission,death --treatment-code 197361 "
        + "--with age,sex ";

    private const string Potassium =
        "--per stay --every day --running-code 2823-3 --outcome-code 2823-3 --treatment-code 8591 ";

    [Theory]
    [InlineData("hba1c", 1, HbA1c + "--outcome-code 4548-4 --outcome-unit % --until enrolment")]
    [InlineData("hba1c", 2, HbA1c + "--outcome-event E11* --washout 1year")]
    [InlineData("pressure", 3, Pressure + "--treatment-counts exposure --eligible untreated")]
    [InlineData("pressure", 4, Pressure + "--treatment-counts starts --recurrent --max-age 75")]
    [InlineData("potassium", 5, Potassium + "--treatment-within 6h --until enrolment --with age,sex")]
    [InlineData("potassium", 6, Potassium + "--pick last")]
    public void Each_format_gives_the_same_panel(string name, int seed, string options)
    {
        ExampleDesign design = Assert.Single(ExampleDesign.All, design => design.Name == name);
        Chart[] charts = WithoutLeavers(design with { Patients = Patients, Seed = seed });

        string[] omop = Panel(OmopCharts.Files(charts), options);

        Assert.True(omop.Length > charts.Length);
        Assert.Equal(omop, Panel(FhirCharts.Files(charts), options));
        Assert.Equal(omop, Panel(SyntheaCharts.Files(charts), options));
    }

    [Fact]
    public void The_panel_holds_what_happened_to_each_patient()
    {
        PressurePatient[] patients =
        [
            .. Enumerable.Range(1, Patients).Select(number => new PressurePatient(7, number)),
        ];
        var expected = new List<string>();
        foreach ((int index, PressurePatient patient) in patients.Index())
        {
            bool hadEvent = false;
            foreach (ExamplePeriod year in patient.Live(steps: 0))
            {
                string running = hadEvent ? "" : $"{Math.Round(year.Value)}";
                bool isTreated = year.IsTreated && !hadEvent;
                expected.Add($"{index + 1}|{running}|{(year.HasEvent ? 1 : 0)}|{(isTreated ? 1 : 0)}");
                hadEvent |= year.HasEvent;
            }
        }

        ChartFile[] files = OmopCharts.Files(patients.Select(patient => patient.Record()));
        string options = Pressure + "--treatment-counts exposure";

        // Empty rows go on after a death.
        static bool SaysSomething(string row) => !row.EndsWith("||0|0", StringComparison.Ordinal);
        string[] rows = Panel(files, options, columns: "unit, running, outcome, treatment");
        Assert.Equal(expected.Where(SaysSomething), rows.Where(SaysSomething));
    }

    /// <summary>Only OMOP can say that a living patient has left.</summary>
    private static Chart[] WithoutLeavers(ExampleDesign design)
    {
        Chart[] charts = [.. design.Sample().Select(patient => patient.Record())];
        DateOnly end = charts.Max(chart => chart.LastDay);
        return [.. charts.Where(chart => chart.LastDay == end || chart.Death is not null)];
    }

    private static string[] Panel(ChartFile[] files, string options, string columns = "*")
    {
        using var records = new Records();
        string inbox = Directory.CreateDirectory(records.Folder.PathOf("inbox")).FullName;
        foreach (ChartFile file in files.Where(file => file.HasRecords))
        {
            using FileStream target = File.Create(Path.Combine(inbox, file.Name));
            file.WriteTo(target);
        }

        records.Load(inbox).Succeeded();
        Tool.Run(["panel", records.Db, "made", .. options.Split(' ')]).Succeeded();
        Assert.Equal("1|1", records.Row("SELECT max(treatment), min(outcome) < max(outcome) FROM made"));
        return records.Rows($"SELECT {columns} FROM made ORDER BY CAST(unit AS INTEGER), unit, period");
    }
}
