using System.Globalization;
using DynRd.Pipeline.Tests.Panels;
using Extract = DynRd.Pipeline.Tests.Ingestion.Health.Clinic;

namespace DynRd.Pipeline.Tests.Reporting;

/// <summary>What a report says of the panel that its estimate read.</summary>
public sealed class PanelReportTests : IDisposable
{
    private const string PanelOptions =
        "--exclude-prior 201826 --min-age 18 --with age,sex --treatment-code 6809 --running-cutoff 6%,42mmol/mol";

    private readonly Extract clinic = new();

    public void Dispose() => clinic.Dispose();

    [Fact]
    public void The_flow_has_the_patients_loaded_lost_to_each_criterion_and_left()
    {
        MakePanel(children: 20);
        string[] expected =
        [
            "Patients loaded 600",
            "Left out 40 no running value",
            "Remaining 560",
            "Left out 30 a prior record",
            "Remaining 530",
            "Left out 0 age unknown",
            "Left out 20 outside the ages",
            "Patients with an eligible row 510",
        ];
        Assert.Equal(expected, Report().Flow);
    }

    [Fact]
    public void A_small_loss_cannot_be_had_from_the_counts_around_it()
    {
        MakePanel(children: 3);
        Reported report = Report();

        // The estimate's 530 units are on the page, so the 527 who are left are not.
        Assert.Equal(
            ["Left out withheld outside the ages", "Patients with an eligible row withheld"],
            report.Flow[^2..]
        );
        Assert.DoesNotMatch(@"[>"" ]527[<"" ]", report.Html);
        Assert.Contains("some counts of the flow of patients", report.Text, StringComparison.Ordinal);
        Assert.Equal("Left out 3 outside the ages", Report("--smallest-count", "1").Flow[^2]);
    }

    [Theory]
    [InlineData("ge", ">=")]
    [InlineData("gt", ">")]
    [InlineData("le", ">")]
    [InlineData("lt", ">=")]
    public void The_table_describes_the_estimates_window_with_ties_where_the_rule_puts_them(string rule, string isAbove)
    {
        MakePanel(children: 20);
        Reported report = Report("--rule", rule, "--smallest-count", "1");
        string Row(string name, string aggregate)
        {
            string query = $"""
                SELECT {aggregate} FROM p WHERE abs(running - cutoff) < 0.35
                GROUP BY running {isAbove} cutoff ORDER BY running {isAbove} cutoff
                """;
            return $"{name}|{string.Join('|', clinic.Rows(query))}";
        }

        string[] expected =
        [
            Row("Patients", "count(DISTINCT unit)"),
            Row("Rows", "count(*)"),
            Row("HbA1c <b> (%), mean", "round(avg(running), 3)"),
            Row("Age, mean", "round(avg(age), 2)"),
            Row("Sex: female", "printf('%.0f%%', 100 * avg(sex IS 'female'))"),
        ];
        Assert.Equal(expected, report.Sides[..5]);

        long rows = report.Sides[1].Split('|')[1..].Sum(count => long.Parse(count, CultureInfo.InvariantCulture));
        Assert.Equal(report.Estimate.GetProperty("rows_in_window").GetInt64(), rows);
    }

    [Fact]
    public void A_small_category_takes_another_with_it_and_no_share_is_exact()
    {
        MakePanel(children: 20);
        Reported report = Report("--treatment", "treatment");

        Assert.Contains("Treated|0%|100%", report.Sides);
        Assert.Single(report.Sides, row => row.StartsWith("Sex: all others", StringComparison.Ordinal));
        Assert.Equal(2, report.Sides.Count(row => row.StartsWith("Sex", StringComparison.Ordinal)));
        Assert.DoesNotMatch(
            @"data-value=""[^""]*"">\d+%<",
            report.Html.Split("class=\"sides\"")[1].Split("</table>")[0]
        );
    }

    [Fact]
    public void A_share_that_a_few_patients_make_is_withheld()
    {
        MakePanel(children: 20);
        Sql("UPDATE p SET treatment = 1 WHERE 0 + unit BETWEEN 200 AND 208");
        Assert.Contains("Treated|withheld|100%", Report("--treatment", "treatment").Sides);
    }

    [Fact]
    public void The_reading_and_the_outcome_go_by_their_labels_which_stay_text()
    {
        MakePanel(children: 20);
        Reported report = Report();

        Assert.Contains("the HbA1c <b> (%) cutoff would do to HbA1c <b> (%)", report.Text, StringComparison.Ordinal);
        Assert.DoesNotContain("HbA1c <b>", report.Html, StringComparison.Ordinal);
    }

    [Fact]
    public void An_event_goes_by_its_label()
    {
        clinic.Load(Practice.Write(clinic)).Succeeded();
        Sql("UPDATE dynrd_diagnoses SET time = '2018-06-01'");
        string options = "--running-code 4548-4 --outcome-event 201826 --every year --running-cutoff 6%,42mmol/mol";
        Tool.Run(["panel", clinic.Db, "p", .. options.Split(' ')]).Succeeded();
        Assert.Contains("would do to first events (Type 2 diabetes)", Report().Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ALTER TABLE p ADD COLUMN site", true)]
    [InlineData("DELETE FROM p WHERE unit = '300'", false)]
    [InlineData("UPDATE p SET outcome = ln(outcome)", false)]
    [InlineData("CREATE TABLE q AS SELECT * FROM p WHERE age < 70; DROP TABLE p; ALTER TABLE q RENAME TO p", false)]
    public void A_panel_that_was_changed_is_not_described_as_it_was_made(string change, bool isDescribed)
    {
        MakePanel(children: 20);
        Sql(change);
        Reported report = Report();

        Assert.Equal(isDescribed, report.Has("flow"));
        Assert.Equal(isDescribed, report.Text.Contains("HbA1c", StringComparison.Ordinal));
    }

    private void MakePanel(int children)
    {
        clinic.Load(Practice.Write(clinic, children)).Succeeded();
        clinic.PanelOf("4548-4", PanelOptions.Split(' ')).Succeeded();
    }

    private void Sql(string statements) => Tool.Run("sql", clinic.Db, statements).Succeeded();

    private Reported Report(params string[] more) =>
        Clinic.Report(clinic.Folder, [clinic.Db, "--table", "P", "--cutoff", "cutoff", "--bandwidth", "0.35", .. more]);
}
