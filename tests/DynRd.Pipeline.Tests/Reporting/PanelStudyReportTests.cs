using DynRd.Pipeline.Tests.Panels;
using Extract = DynRd.Pipeline.Tests.Ingestion.Health.Clinic;

namespace DynRd.Pipeline.Tests.Reporting;

/// <summary>A study's report on its panel, from one run to the next.</summary>
public sealed class PanelStudyReportTests : IDisposable
{
    private const string Made = "Made checks";

    private const string Study = """
        database = "clinic.db"

        [[load]]
        files = "omop"
        as = "omop"
        settle = 0

        [[panel]]
        name = "checks"
        running_code = "4548-4"
        running_cutoff = ["6.0 %", "42 mmol/mol"]
        outcome_code = "4548-4"
        exclude_prior = "@prior.csv"
        every = "year"

        [[estimate]]
        table = "checks"
        cutoff = "cutoff"
        outcome_lead = 1
        gamma = 0.8

        """;

    private readonly Extract clinic = new();

    public PanelStudyReportTests()
    {
        Practice.Write(clinic);
        clinic.Folder.Write("prior.csv", "code\n201826\n");
    }

    public void Dispose() => clinic.Dispose();

    [Fact]
    public void A_run_that_reuses_the_panel_still_describes_it()
    {
        Assert.Contains(Made, Run(Study), StringComparison.Ordinal);
        Assert.Contains("Left out 30 a prior record", Page().Flow);
        string[] flow = Page().Flow;

        Assert.DoesNotContain(Made, Run(Study + "bandwidth = 0.35\n"), StringComparison.Ordinal);
        Assert.Equal(flow, Page().Flow);
        Assert.Contains("HbA1c <b> (%) is within 0.35 of the cutoff", Page().Text, StringComparison.Ordinal);
    }

    [Fact]
    public void The_panel_is_made_again_when_a_files_codes_change_and_only_then()
    {
        Run(Study);
        clinic.Folder.Write("prior.csv", "code,label\r\n201826,Diabetes\r\n");
        Assert.DoesNotContain(Made, Run(Study), StringComparison.Ordinal);

        // Nobody has the drug before their first reading.
        clinic.Folder.Write("prior.csv", "code\n6809\n");
        Assert.Contains(Made, Run(Study), StringComparison.Ordinal);
        Assert.Contains("Left out 0 a prior record", Page().Flow);
    }

    [Fact]
    public void The_flow_is_drawn_again_when_it_changes_though_the_panels_rows_do_not()
    {
        Run(Study);
        Run(Study.Replace("every =", "min_age = 1\nevery =", StringComparison.Ordinal));
        Assert.Contains("Left out 0 outside the ages", Page().Flow);
    }

    [Fact]
    public void A_column_that_no_estimate_reads_reaches_the_table()
    {
        Run(Study);
        Run(Study.Replace("every =", "with = \"age\"\nevery =", StringComparison.Ordinal));
        Assert.Contains(Page().Sides, row => row.StartsWith("Age, mean", StringComparison.Ordinal));
    }

    [Fact]
    public void A_panel_is_drawn_once_and_not_for_an_estimate_of_a_query()
    {
        const string Others = """

            [[estimate]]
            name = "narrow"
            table = "checks"
            cutoff = "cutoff"
            gamma = 0.8
            bandwidth = 0.35

            [[estimate]]
            name = "later"
            query = "SELECT * FROM checks WHERE period > 2016"
            cutoff = "cutoff"
            gamma = 0.8
            """;
        Run(Study + Others);
        int Count(string text) => Page().Html.Split(text).Length - 1;

        Assert.Equal(1, Count("data-kind=\"flow\""));
        Assert.Equal(2, Count("<table class=\"sides\">"));
        Assert.Contains("Panel checks", Page().Text, StringComparison.Ordinal);
    }

    private string Run(string study) => Tool.Run("run", clinic.Folder.Write("study.toml", study)).Succeeded().Error;

    private Reported Page() => new(File.ReadAllText(clinic.Folder.PathOf("reports/latest.html")), Json: default);
}
