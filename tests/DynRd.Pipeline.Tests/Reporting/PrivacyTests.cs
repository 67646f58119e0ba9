using CsCheck;
using DynRd.Pipeline.Reporting.Privacy;
using DynRd.Statistics;

namespace DynRd.Pipeline.Tests.Reporting;

public sealed class PrivacyTests
{
    [Fact]
    public void No_count_shown_is_small_and_nor_is_the_difference_of_any_two() =>
        Gen.Select(Gen.Int[1, 30], Gen.Long[0, 120].Array[0, 20])
            .SampleSeeded(
                each =>
                {
                    (int smallest, long[] counts) = each;
                    var gate = new SmallCounts(smallest);
                    long[] shown = [0, .. counts.Select(count => gate.Units(count, "units")).OfType<long>()];
                    Assert.All(shown, a => Assert.All(shown, b => Assert.True(a == b || Math.Abs(a - b) >= smallest)));
                    Assert.All(counts.Except(shown), hidden =>
                        Assert.Contains(shown, other => Math.Abs(hidden - other) < smallest)
                    );
                },
                count: 200
            );

    [Theory]
    [InlineData(0, "1,500", "0", "1,500")]
    [InlineData(10, "1,500", "withheld", "withheld")]
    [InlineData(11, "1,500", "22", "1,478")]
    public void Rows_dropped_are_shown_only_with_enough_units_behind_them(
        int leavers,
        string read,
        string dropped,
        string used
    )
    {
        using var folder = new TempFolder();
        string file = folder.Write(
            "visits.csv",
            Clinic.Csv(300, (unit, period, running, age) =>
                unit < leavers && period > 2 ? null : Clinic.Usual(running, age)
            )
        );

        // The second run takes its notes from the cache.
        for (int run = 0; run < 2; run++)
        {
            Reported report = Clinic.Report(folder, file, "--db", folder.PathOf("clinic.db"));
            Assert.Equal([read, dropped, used, "300"], report.Counts[..4]);
            Assert.Equal(
                leavers > 0,
                report.Text.Contains("Rows with an empty outcome at the end", StringComparison.Ordinal)
            );
            Assert.Equal(leavers == 11, report.Text.Contains("This concerns 11 units", StringComparison.Ordinal));
            Assert.Equal(leavers == 10, report.Text.Contains("rows dropped and used", StringComparison.Ordinal));
            Assert.DoesNotMatch(@"MRN|line \d|10 units|10 of|20 rows", report.Text);
        }
    }

    [Fact]
    public void A_note_on_all_but_a_few_of_the_units_read_has_no_count()
    {
        // 280 used and 20 lost make 300, of which all but 3 lose a last row.
        Reported report = Clinic.Report(
            Clinic.Csv(300, (unit, period, running, age) =>
                unit < 20 || (unit < 297 && period == 4) ? null : Clinic.Usual(running, age)
            )
        );
        Assert.Equal(["1,500", "withheld", "withheld", "280"], report.Counts[..4]);
        Assert.Contains("This concerns 20 units", report.Text);
        Assert.DoesNotContain("297 units", report.Text);
    }

    [Fact]
    public void The_smallest_count_is_a_setting()
    {
        string csv =
            Clinic.Csv(300, (unit, period, running, age) => unit < 2 && period == 2 ? null : Clinic.Usual(running, age))
            + "MRN99999,0,50\n";
        string[] options = ["--gaps", "zero", "--rejects"];
        Reported guarded = Clinic.Report(csv, options);
        Reported open = Clinic.Report(csv, [.. options, "--smallest-count", "1"]);
        Assert.Equal(["1,501", "withheld", "withheld"], guarded.Counts[..3]);
        Assert.DoesNotMatch("2 gaps|2 of 300|2 units|1 bad row", guarded.Text);
        Assert.Equal(["1,501", "1", "1,500"], open.Counts[..3]);
        Assert.Contains("2 gaps, in 2 of 300 units", open.Text);

        Reported bare = Clinic.Report(csv, [.. options, "--smallest-count", "1000"]);
        Assert.All(bare.Counts, count => Assert.Equal("withheld", count));
        Assert.Equal(2, bare.Numbers("outcome").Length);
        Assert.Empty(bare.Numbers("density"));
    }

    [Fact]
    public void A_window_that_misses_only_a_few_units_has_no_count()
    {
        Reported report = Clinic.Report(Clinic.Csv(300), "--bandwidth", "6");
        Assert.InRange(report.Estimate.GetProperty("units_in_window").GetInt32(), 290, 299);
        Assert.Equal(["300", "withheld"], report.Counts[3..]);
    }

    [Fact]
    public void A_bin_counts_units_and_not_rows()
    {
        // Four units have all twenty of the rows beyond 58, and every other bin is full.
        string csv =
            Clinic.Csv(300, reading: running => Math.Min(running, 57.9))
            + string.Concat(Enumerable.Range(0, 20).Select(row => $"X{row / 5},{row % 5},58.5,1000,north,1,50\n"));
        Reported guarded = Clinic.Report(csv, "--bandwidth", "10");
        Reported open = Clinic.Report(csv, "--bandwidth", "10", "--smallest-count", "4");
        foreach (string kind in new[] { "outcome", "treatment", "density" })
        {
            Assert.DoesNotContain(guarded.Numbers(kind), row => row[1].Value > 58.4);
            Assert.Single(open.Numbers(kind), row => row[1].Value > 58.4);
        }

        Assert.Contains("small bins of the jump plots", guarded.Text);
    }

    [Fact]
    public void Small_subgroups_leave_no_name_or_number()
    {
        string csv = Clinic.Csv(300, site: unit => unit switch
            {
                0 => "MRN00000",
                < 10 => "hamlet",
                < 150 => "north",
                _ => "south",
            });
        Reported report = Clinic.Report(csv, "--by", "site", "--bandwidth", "9");
        Assert.Contains("\"subgroup\": \"hamlet\"", report.Json.ToString());
        Assert.DoesNotContain("MRN00000", report.Json.ToString());
        Assert.DoesNotMatch("MRN|hamlet|9 units|140 units|150 units", report.Html);
        Assert.Equal(["All units", "north", "south"], report.Numbers("subgroup").Select(row => row[0].Text));
        Assert.Contains("small subgroups", report.Text);
    }

    [Fact]
    public void A_querys_text_stays_off_the_page()
    {
        using var folder = new TempFolder();
        string db = folder.PathOf("clinic.db");
        Clinic.Report(folder, folder.Write("visits.csv", Clinic.Csv(100)), "--db", db);
        Reported report = Clinic.Report(folder, db, "--query", "SELECT * FROM visits WHERE unit <> 'MRN00007'");
        Assert.Contains("a query in clinic.db", report.Text);
        Assert.DoesNotContain("MRN", report.Html);
    }

    [Fact]
    public void A_check_that_is_not_known_to_be_safe_is_withheld()
    {
        var gate = new SmallCounts(11);
        var unknown = new Diagnostic { Name = "new-check", Message = "3 units" };
        var unrun = new Diagnostic
        {
            Name = "donut",
            Status = DiagnosticStatus.NotEvaluated,
            Message = "3 rows",
        };

        Assert.DoesNotContain("3", gate.Finding(unknown));
        Assert.DoesNotContain("3", gate.Finding(unrun));
    }
}
