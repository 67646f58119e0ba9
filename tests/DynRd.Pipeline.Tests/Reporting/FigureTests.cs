using System.Security.Cryptography;
using System.Text;
using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Reporting;
using DynRd.Statistics;

namespace DynRd.Pipeline.Tests.Reporting;

public sealed class FigureTests
{
    [Theory]
    [InlineData("")]
    [InlineData("--covariates frailty")]
    [InlineData("--covariates frailty --history --kernel uniform")]
    [InlineData("--no-period-effects --rule lt")]
    [InlineData("--method static --covariates frailty")]
    [InlineData("--method naive --interval robust")]
    public void The_drawn_jump_is_the_estimated_one(string options)
    {
        const string Columns = "--unit patient --period year --running fbs --outcome health --treatment counselled";
        using var folder = new TempFolder();
        string[] flags = $"{Columns} --cutoff 110 --gaps zero {options}".Trim().Split(' ');
        Reported report = Clinic.Report(folder, [TestFiles.InRepository("tests/Fixtures/ragged.csv"), .. flags]);
        foreach (string kind in new[] { "outcome", "treatment" })
        {
            Near.Equal(
                report.Estimate.GetProperty($"{kind}_jump").GetDouble(),
                report.Numbers(kind)[1][2].Value - report.Numbers(kind)[0][2].Value
            );
        }
    }

    [Theory]
    [InlineData("ge", "50", 50)]
    [InlineData("lt", "50", 50)]
    [InlineData("le", "limit", 0)]
    public void Bins_are_net_of_periods_and_covariates_and_on_the_users_own_scale(
        string rule,
        string cutoff,
        double centre
    )
    {
        // Periods and age swamp the line, so only bins that are net of both can lie on it.
        static double Line(double offset) => offset >= 0 ? 3 + offset / 2 : -offset / 4;
        Reported report = Clinic.Report(
            Clinic.Csv(300, (_, period, running, age) => Line(running - 50) + 100 * period + 7 * age),
            "--gamma",
            "0",
            "--method",
            "static",
            "--rule",
            rule,
            "--cutoff",
            cutoff,
            "--covariates",
            "age",
            "--bandwidth",
            "8"
        );
        (string Text, double Value)[][] rows = report.Numbers("outcome");
        double level = rows[rule == "ge" ? 0 : 1][2].Value;
        Assert.Equal(22, rows.Length);
        Assert.All(rows[2..], bin => Near.Equal(Line(bin[1].Value - centre), bin[2].Value - level, absolute: 1e-7));
        Assert.Contains(
            rule == "ge"
                ? "Just above the cutoff, the outcome is 3 higher"
                : "Just below the cutoff, the outcome is 3 lower",
            report.Text
        );
    }

    [Fact]
    public void The_density_is_high_where_the_readings_are_whichever_side_is_treated()
    {
        string csv = Clinic.Csv(600, reading: running =>
            running > 50 && running * 1000 % 1 < 0.5 ? 100 - running : running
        );
        foreach (string rule in new[] { "ge", "le" })
        {
            Reported report = Clinic.Report(csv, "--rule", rule, "--bandwidth", "5");
            ILookup<bool, double> heights = report
                .Numbers("density")
                .ToLookup(bar => bar[0].Value + bar[1].Value < 100, bar => bar[2].Value);
            Assert.InRange(heights[true].Average() / heights[false].Average(), 2.5, 3.5);
            Assert.InRange(
                report.Text.IndexOf("Failed check: sorting at the cutoff", StringComparison.Ordinal),
                0,
                report.Text.IndexOf("per treatment", StringComparison.Ordinal)
            );
        }
    }

    [Fact]
    public void The_lags_add_up_to_the_jump_and_the_comparisons_equal_runs_of_their_own()
    {
        string csv = Clinic.Csv(300);
        Reported report = Clinic.Report(csv);
        double Alone(params string[] options) =>
            Tool.RunWithInput(csv, ["estimate", "-", "--cutoff", "50", "--format", "json", .. options])
                .Json.GetProperty("estimates")[0]
                .GetProperty("estimate")
                .GetDouble();

        Near.Equal(
            report.Estimate.GetProperty("outcome_jump").GetDouble(),
            report.Numbers("lag").Select((lag, m) => Math.Pow(0.8, m) * lag[1].Value).Sum()
        );
        Assert.All(report.Numbers("gamma"), row =>
            Near.Equal(Alone("--gamma", Wording.Exact(row[0].Value)), row[1].Value)
        );
        Assert.All(report.Numbers("bandwidth"), row =>
            Near.Equal(Alone("--gamma", "0.8", "--bandwidth", Wording.Exact(row[0].Value)), row[1].Value)
        );
        Assert.All(report.Numbers("method"), row =>
            Near.Equal(Alone("--gamma", "0.8", "--method", row[0].Text), row[1].Value)
        );
    }

    [Theory]
    [InlineData("--gamma 0")]
    [InlineData("--gamma 1 --lags 1")]
    [InlineData("--gamma 0.5,0.9 --method recursive,static")]
    [InlineData("--treatment age --interval weak-ratio --cost 1e9")]
    [InlineData("--outcome limit --bandwidth 1e6")]
    public void Odd_estimates_still_make_a_whole_page(string options)
    {
        Reported report = Clinic.Report(Clinic.Csv(100), options.Split(' '));
        Assert.True(report.Has("outcome") && report.Has("density"));
        Assert.DoesNotMatch("NaN|Infinity|∞", report.Html);
    }

    [Fact]
    public void The_page_names_its_data_and_every_option()
    {
        string csv = Clinic.Csv(100);
        string text = Clinic.Report(csv, "--missing", "unknown", "--kernel", "uniform").Text;
        Assert.Contains(Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(csv))), text);
        Assert.All(
            ["visits.csv", "kernel=uniform", "vcov=cr3", "missing=unknown", $"DynRd {EstimateRun.Version}"],
            part => Assert.Contains(part, text)
        );
    }

    [Fact]
    public void Past_runs_are_those_with_the_same_options_and_a_repeat_is_no_new_look()
    {
        using var folder = new TempFolder();
        string db = folder.PathOf("clinic.db");
        string early = folder.Write("early.csv", Clinic.Csv(100));
        string late = folder.Write("late.csv", Clinic.Csv(200));
        string[] plain = ["estimate", early, "--gamma", "0.8", "--db", db, "--format", "json"];
        double first = Tool.Run([.. plain, "--cutoff", "50"])
            .Json.GetProperty("estimates")[0]
            .GetProperty("estimate")
            .GetDouble();
        Tool.Run([.. plain, "--cutoff", "52"]).Succeeded();
        Assert.False(Clinic.Report(folder, early, "--db", db).Has("runs"));

        Reported report = Clinic.Report(folder, late, "--db", db);
        Assert.Equal(
            [first, report.Estimate.GetProperty("estimate").GetDouble()],
            report.Numbers("runs").Select(row => row[1].Value)
        );
        Assert.Contains("repeated looks", report.Text);
    }

    [Fact]
    public void With_several_estimates_every_answer_comes_before_any_plot()
    {
        using var folder = new TempFolder();
        var terminal = new Terminal(
            TextWriter.Null,
            TextWriter.Null,
            () => Stream.Null,
            showsProgress: false,
            TestContext.Current.CancellationToken
        );
        ReportedEstimate Run(string name, int units)
        {
            using var file = InputFile.Open(folder.Write($"{name}.csv", Clinic.Csv(units)), terminal);
            var stage = new EstimateStage(
                new()
                {
                    Cutoff = 50,
                    Gamma = [0.8],
                    Diagnostics = true,
                },
                withPlots: true,
                null,
                terminal
            );
            return new(stage.FromFile(file, ReadOptions.Default) with { Name = name }, []);
        }

        var content = new ReportContent("Clinic", [Run("everyone", 203), Run("all-but-three", 200)])
        {
            Inputs = [new("march.csv", "c0ffee")],
        };
        string text = new Reported(EstimateReport.Html(content), default).Text;
        Assert.InRange(
            text.IndexOf("all-but-three", StringComparison.Ordinal),
            0,
            text.IndexOf("Jump in the outcome", StringComparison.Ordinal)
        );
        Assert.Matches(@"march\.csv\s+SHA-256 c0ffee", text);

        // The second's 200 units and 1,000 rows would give away the three that it lacks.
        Assert.Contains("203 units", text);
        Assert.DoesNotMatch(@"200 units| 200 |1,000", text);
        Assert.Equal(EstimateReport.Html(content), EstimateReport.Html(content));
    }
}
