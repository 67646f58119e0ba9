using System.Text.Json;
using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Panels;

public sealed class PanelTests : IDisposable
{
    private const string Everything = "SELECT * FROM p ORDER BY unit, period";

    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Fact]
    public void A_missed_period_is_a_row_and_the_outcome_is_led_by_periods_not_rows()
    {
        Readings(
            "a 2016-05-01 z 100",
            "a 2016-05-01 y 1",
            "a 2017-05-01 y 2",
            "a 2019-05-01 z 120",
            "a 2019-05-01 y 4",
            "a 2020-05-01 y 5"
        );
        JsonElement summary = Panel("--every", "year", "--outcome-lead", "1", "--format", "json").Json[0];

        Assert.Equal(["a|2016|100|2", "a|2017||", "a|2018||4", "a|2019|120|5"], clinic.Rows(Everything));
        Assert.Equal(
            [1, 4, 4, 2, 1],
            new[] { "units", "rows", "periods", "ineligible", "gaps" }.Select(name =>
                summary.GetProperty(name).GetInt32()
            )
        );
    }

    [Theory]
    [InlineData("first", "3")]
    [InlineData("last", "2")]
    [InlineData("mean", "3.75")]
    [InlineData("min", "1")]
    [InlineData("max", "9")]
    public void Repeats_are_picked_by_time_not_by_their_order_in_the_file(string pick, string expected)
    {
        Readings("a 2016-06-01 z 9", "a 2016-12-31 z 2", "a 2016-01-01 z 3", "a 2016-07-01 z 1", "a 2016-01-01 y 0");
        Panel("--every", "year", "--pick", pick).Succeeded();
        Assert.Equal(expected, clinic.Row("SELECT running FROM p"));
    }

    [Theory]
    [InlineData("5.6 5.8", "5.7")]
    [InlineData("-0.1 0.3 -0.2", "0")]
    [InlineData("5.6e-12 5.8e-12", "5.7e-12")]
    public void A_mean_that_is_on_a_cutoff_is_not_below_it(string values, string mean)
    {
        Readings([.. values.Split(' ').Select(value => $"a 2016-01-01 z {value}"), "a 2016-01-01 y 0"]);
        Panel("--every", "year", "--pick", "mean").Succeeded();
        Assert.Equal("1", clinic.Row($"SELECT running = {mean} FROM p"));
    }

    [Theory]
    [InlineData("04:59 10:00 14:59 19:58 25:01", "1 2 3 4 5")]
    [InlineData("04:59 10:00 19:59 24:59", "1 2 4 5")]
    [InlineData("04:29 09:31 14:29 19:30", "0 1 2 3")]
    [InlineData("04:59 09:58 14:59", "0 1 2")]
    [InlineData("02:29 07:31 12:30", "0 1 2")]
    public void A_wavering_sensor_makes_no_gaps_and_hides_none(string times, string periods)
    {
        Readings([
            .. times
                .Split(' ')
                .SelectMany(time => new[] { $"a 2024-01-20T00:{time} z 1", $"a 2024-01-20T00:{time} y 1" }),
        ]);
        Panel("--every", "5min").Succeeded();
        Assert.Equal(
            periods.Split(' '),
            clinic.Rows("SELECT period % 288 FROM p WHERE running + outcome = 2 ORDER BY period")
        );
    }

    [Fact]
    public void A_treatment_stays_with_the_early_reading_that_prompted_it()
    {
        Readings(
            "a 2024-01-20T00:00:00 z 1",
            "a 2024-01-20T00:00:00 y 1",
            "a 2024-01-20T00:04:58 z 2",
            "a 2024-01-20T00:10:00 z 3"
        );
        clinic.LoadText("medications.csv", "START,PATIENT,CODE,DISPENSES\n2024-01-20T00:04:59,a,d,1\n").Succeeded();
        Assert.Contains(
            "seconds early",
            Panel("--every", "5min", "--treatment-code", "d").Succeeded().Error,
            StringComparison.Ordinal
        );
        Assert.Equal(["1|0", "2|1", "3|0"], clinic.Rows("SELECT running, treatment FROM p ORDER BY period"));
    }

    [Theory]
    [InlineData("year", "2019-12-31T23:30:00-05:00", "2020-01-01T00:30:00+09:00", 2)]
    [InlineData("quarter", "2020-01-01T00:00:00", "2020-03-31T00:00:00", 1)]
    [InlineData("quarter", "2020-03-31T00:00:00", "2020-10-01T00:00:00", 4)]
    [InlineData("month", "2019-12-31T00:00:00", "2020-02-01T00:00:00", 3)]
    [InlineData("week", "2024-01-01T00:00:00", "2024-01-07T23:59:00", 1)]
    [InlineData("week", "2024-01-07T23:59:00", "2024-01-08T00:00:00", 2)]
    [InlineData("day", "2020-02-28T23:00:00", "2020-03-01T01:00:00", 3)]
    [InlineData("5min", "1969-12-31T23:56:00", "1970-01-01T00:04:00", 2)]
    [InlineData("30min", "2023-10-29T02:10:00+02:00", "2023-10-29T02:10:00+01:00", 3)]
    [InlineData("visit", "2001-01-01T00:00:00", "2020-01-01T00:00:00", 2)]
    public void Periods_follow_the_calendar_and_short_ones_follow_elapsed_time(
        string every,
        string first,
        string second,
        int rows
    )
    {
        Readings($"a {first} z 1", $"a {first} y 1", $"a {second} z 2");
        Panel("--every", every).Succeeded();
        Assert.Equal($"{rows}|{rows}", clinic.Row("SELECT count(*), max(period) - min(period) + 1 FROM p"));
    }

    [Theory]
    [InlineData("year")]
    [InlineData("visit")]
    public void Treatments_join_by_code_within_the_period(string every)
    {
        Readings("a 2016-05-01 z 1", "a 2016-05-01 y 1", "a 2017-05-01 z 1", "a 2018-05-01 z 1");
        clinic
            .LoadText(
                "medications.csv",
                "START,STOP,PATIENT,ENCOUNTER,CODE,DESCRIPTION,DISPENSES\n2016-05-01,,a,e,other,x,1\n"
                    + "2017-05-01,,a,e,d1,x,1\n2017-06-01,,a,e,d1,x,1\n2018-12-31,,a,e,d2,x,1\n2010-01-01,,a,e,d2,x,1\n"
            )
            .Succeeded();
        ToolResult result = Panel("--every", every, "--treatment-code", "d1,d2").Succeeded();

        Assert.Equal(["0", "1", "1"], clinic.Rows("SELECT treatment FROM p ORDER BY period"));
        Assert.Contains("Treatments in 1 period outside", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Start_decides_whether_rows_come_before_the_first_running_value()
    {
        Readings("a 2015-01-01 y 1", "a 2016-01-01 z 9", "a 2016-01-01 y 2", "b 2016-01-01 y 3");
        Panel("--every", "year").Succeeded();
        Assert.Equal(["a|2015||1", "a|2016|9|2", "b|2016||3"], clinic.Rows(Everything));
        Panel("--every", "year", "--start", "running").Succeeded();
        Assert.Equal(["a|2016|9|2"], clinic.Rows(Everything));
    }

    [Theory]
    [InlineData("2339-0", "1.13 g/L", "mg/dL", "113")]
    [InlineData("2339-0", "6 mmol/l", "mg/dL", "108.096")]
    [InlineData("2339-0", "180.16 MG/DL", "mmol/L", "10")]
    [InlineData("4548-4", "48 mmol/mol", "%", "6.54304")]
    [InlineData("4548-4", "6.54304 %", "mmol/mol", "48")]
    [InlineData("2093-3", "5 mmol/L", "mg/dL", "193.35")]
    [InlineData("2160-0", "100 µmol/L", "mg/dL", "1.1312")]
    [InlineData("8480-6", "120 mm[Hg]", "mmHg", "120")]
    [InlineData("8310-5", "98.6 [degF]", "Cel", "37")]
    public void Units_are_converted_to_the_one_named(string code, string reading, string unit, string expected)
    {
        Readings($"a 2016-01-01 {code} {reading}", "a 2016-01-01 y 1");
        Tool.Run(
                "panel",
                clinic.Db,
                "p",
                "--running-code",
                code,
                "--outcome-code",
                "y",
                "--every",
                "year",
                "--running-unit",
                unit
            )
            .Succeeded();
        Assert.Equal(expected, clinic.Row("SELECT running FROM p"));
    }

    [Fact]
    public void Values_are_brought_to_the_commonest_unit_before_they_are_averaged()
    {
        Readings("a 2016-01-01 z 1 g/L", "a 2016-01-02 z 200 mg/dL", "a 2016-01-03 z 300 mg/dl", "a 2016-01-01 y 1");
        Assert.Contains(
            "1 in g/L",
            Panel("--every", "year", "--pick", "mean").Succeeded().Error,
            StringComparison.Ordinal
        );
        Assert.Equal("200", clinic.Row("SELECT running FROM p"));
    }

    [Theory]
    [InlineData("6 mmol/L", "1 in mmol/L")]
    [InlineData("6", "1 without a unit")]
    public void A_mix_that_cannot_be_converted_is_refused(string odd, string described)
    {
        Readings("a 2016-01-01 z 100 mg/dL", $"a 2017-01-01 z {odd}", "a 2018-01-01 z 101 mg/dL", "a 2016-01-01 y 1");
        ToolResult result = Panel("--every", "year");
        Assert.Equal(1, result.ExitCode);
        Assert.Contains(described, result.Error, StringComparison.Ordinal);

        Panel("--every", "year", "--drop-unconvertible").Succeeded();
        Assert.Equal(["100", "", "101"], clinic.Rows("SELECT running FROM p ORDER BY period"));
    }

    [Theory]
    [InlineData("limit", "5")]
    [InlineData("drop", "")]
    public void Censored_values_are_reported(string choice, string expected)
    {
        Readings(
            "a 2016-01-01 z 9",
            "a 2017-01-01 z <5",
            "a 2018-01-01 z High",
            "a 2016-01-01 y 1",
            "a 2018-01-01 y 1"
        );
        Assert.Equal(
            2,
            Panel("--every", "year", "--censored", choice, "--format", "json")
                .Json[0]
                .GetProperty("censored")
                .GetInt32()
        );
        Assert.Equal(["9", expected, ""], clinic.Rows("SELECT running FROM p ORDER BY period"));
    }

    [Fact]
    public void The_printed_sql_makes_the_same_table_and_keeps_names_as_text()
    {
        Readings("a 2016-01-01 z' 1 g/L", "a 2018-01-01 z' 100 mg/dL", "a 2017-01-01 y 1");
        string[] command =
        [
            "panel",
            clinic.Db,
            "my `p`; --",
            "--running-code",
            "z'",
            "--outcome-code",
            "y",
            "--every",
            "year",
            "--outcome-lead",
            "1",
        ];
        string script = Tool.Run([.. command, "--print-sql"]).Succeeded().Output;
        Assert.Empty(clinic.Rows("SELECT 1 FROM sqlite_schema WHERE name LIKE 'my%'"));

        clinic.Rows(script);
        string[] printed = clinic.Rows("SELECT * FROM [my `p`; --]");
        Tool.Run(command).Succeeded();
        Assert.Equal(3, printed.Length);
        Assert.Equal(printed, clinic.Rows("SELECT * FROM [my `p`; --]"));
    }

    [Fact]
    public void Only_a_panel_is_replaced_and_only_by_a_sound_one()
    {
        Readings("a 2016-01-01 z 1", "a 2016-01-01 y 2", "a 2017-01-01 z 1");
        Panel("--every", "year").Succeeded();
        Assert.Contains(
            "No period has both",
            Panel("--every", "year", "--outcome-lead", "5").Error,
            StringComparison.Ordinal
        );
        Assert.Contains("longer --every", Panel("--every", "1s").Error, StringComparison.Ordinal);
        Assert.Equal(["a|2016|1|2", "a|2017|1|"], clinic.Rows(Everything));

        clinic.Rows("DROP TABLE p; CREATE TABLE P AS SELECT 7");
        Assert.Equal(1, Panel("--every", "year").ExitCode);
        Assert.Equal("7", clinic.Row("SELECT * FROM p"));
    }

    [Fact]
    public void An_unknown_code_is_answered_with_the_commonest()
    {
        Readings("a 2016-01-01 2339-0 1", "a 2016-01-01 y 2");
        ToolResult result = Panel("--every", "year");
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("commonest codes are 2339-0", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_fault_in_the_options_is_reported_at_once()
    {
        ToolResult result = Tool.Run(
            "panel",
            clinic.Db,
            "readings",
            "--every",
            "2",
            "--pick",
            "median",
            "--outcome-lead",
            "-1"
        );
        Assert.Equal(2, result.ExitCode);
        Assert.All(
            [
                "name cannot be",
                "--every must",
                "--pick must",
                "--outcome-lead must",
                "--running-code is required",
                "--outcome-code is required",
            ],
            fault => Assert.Contains(fault, result.Error, StringComparison.Ordinal)
        );
    }

    private ToolResult Panel(params string[] args) =>
        Tool.Run(["panel", clinic.Db, "p", "--running-code", "z", "--outcome-code", "y", .. args]);

    // Each is "patient time code value [unit]".
    private void Readings(params string[] readings) =>
        clinic
            .LoadText(
                "observations.csv",
                Clinic.SyntheaHeader
                    + string.Concat(
                        readings
                            .Select(reading => reading.Split(' '))
                            .Select(r => $"{r[1]},{r[0]},e,{r[2]},,{r[3]},{r.ElementAtOrDefault(4)},numeric\n")
                    )
            )
            .Succeeded();
}
