using CsCheck;
using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Panels.Units;

public sealed class CutoffTests : IDisposable
{
    private const string HbA1c = "4548-4,59261-8";
    private const string BothUnits = "6.0 %,42 mmol/mol";
    private const string Sides = "SELECT unit, sign(running - cutoff) FROM p ORDER BY unit";

    private static readonly string[] Mixed =
    [
        "a 4548-4 6.0 %",
        "b 59261-8 42 mmol/mol",
        "c 4548-4 6.5 %",
        "d 59261-8 41 mmol/mol",
        "e 4548-4 5.5 %",
    ];

    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData("%")]
    [InlineData("mmol/mol")]
    public void Each_reading_is_compared_with_the_cutoff_of_its_own_unit(string unit)
    {
        clinic.LoadReadings(Mixed);
        ToolResult result = clinic.PanelOf(HbA1c, "--running-cutoff", BothUnits, "--running-unit", unit).Succeeded();

        Assert.Equal(["a|0", "b|0", "c|1", "d|-1", "e|-1"], clinic.Rows(Sides));
        Assert.DoesNotContain("straddle", result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Without_cutoffs_a_note_says_that_converted_readings_miss_a_round_value()
    {
        clinic.LoadReadings(Mixed);
        Assert.Contains("'6 %,42 mmol/mol'", clinic.PanelOf(HbA1c).Succeeded().Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_change_of_prefix_straddles_nothing()
    {
        clinic.LoadReadings("a 718-7 7.0 g/dL", "b 718-7 7.1 g/dL", "c 718-7 69 g/L");
        Assert.DoesNotContain("straddle", clinic.PanelOf("718-7").Succeeded().Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("first")]
    [InlineData("last")]
    [InlineData("mean")]
    [InlineData("min")]
    [InlineData("max")]
    public void Ties_in_two_units_stay_ties_whichever_is_picked(string pick)
    {
        clinic.LoadReadings([.. Mixed, "a 59261-8 42 mmol/mol", "a 59261-8 42 mmol/mol", "b 4548-4 6 %"]);
        clinic.PanelOf(HbA1c, "--running-cutoff", BothUnits, "--pick", pick).Succeeded();
        Assert.Equal(["a|0", "b|0", "c|1", "d|-1", "e|-1"], clinic.Rows(Sides));
    }

    [Fact]
    public void Any_reading_at_its_cutoff_is_a_tie()
    {
        Gen.Select(Gen.Int[30, 150], Gen.Int[60, 250], Gen.OneOf("mg/dL", "mmol/L", "g/L", "umol/L"))
            .Sample(
                (tenths, mass, unit) =>
                {
                    using var site = new Clinic();
                    string molar = FormattableString.Invariant($"{tenths / 10.0} mmol/L");
                    string grams = FormattableString.Invariant($"{mass / 100.0} g/L");
                    site.LoadReadings($"a 2339-0 {molar}", $"b 2339-0 {mass} mg/dL", $"c 2339-0 {grams}");
                    site.PanelOf("2339-0", "--running-cutoff", $"{molar},{mass}mg/dL", "--running-unit", unit)
                        .Succeeded();
                    Assert.Equal(["a|0", "b|0", "c|0"], site.Rows(Sides));
                },
                seed: "0000000000001",
                iter: 15,
                threads: 1
            );
    }

    [Theory]
    [InlineData("--running-cutoff", "6.0 %", 1, "no cutoff for some of the running readings: 2 in mmol/mol")]
    [InlineData("--running-cutoff", "6.0 %,6.5 percent,42 mmol/mol", 1, "more than one cutoff")]
    [InlineData("--running-cutoff", "6.0 %,42 mmol/L", 1, "has the unit mmol/L")]
    [InlineData("--running-cutoff", "6,0 %", 2, "use a decimal point")]
    [InlineData("--running-cutoff", "high", 2, "must be numbers with their units")]
    [InlineData("--running-range", "20,3", 2, "the lowest value to keep and then the highest")]
    [InlineData("--running-range", "3", 2, "the lowest value to keep and then the highest")]
    [InlineData("--running-range", "nan,3", 2, "the lowest value to keep and then the highest")]
    [InlineData("--outcome-range", "20,200", 1, "Every outcome reading is below 20 or above 200 %")]
    public void A_wrong_cutoff_or_range_is_explained(string flag, string value, int exitCode, string explanation)
    {
        clinic.LoadReadings(Mixed);
        ToolResult result = clinic.PanelOf(HbA1c, flag, value);

        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(explanation, result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("5.95,6.5", "a b c", "2 running readings below 5.95 or above 6.5 %")]
    [InlineData(",6", "a b d e", "1 running reading above 6 %")]
    [InlineData("6,inf", "a c", "3 running readings below 6 %")]
    public void A_range_includes_its_ends_and_applies_after_conversion(string range, string kept, string counted)
    {
        clinic.LoadReadings(Mixed);
        ToolResult result = clinic.PanelOf(HbA1c, "--running-range", range).Succeeded();

        Assert.Equal(kept.Split(' '), clinic.Rows("SELECT unit FROM p WHERE running IS NOT NULL ORDER BY unit"));
        Assert.Equal("5", clinic.Row("SELECT count(outcome) FROM p"));
        Assert.Contains(counted, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_reading_out_of_range_gives_way_to_the_next()
    {
        clinic.LoadReadings("a 4548-4 61 %", "a 4548-4 6.1 %");
        clinic.PanelOf("4548-4", "--outcome-range", "3,20").Succeeded();
        Assert.Equal("61|6.1", clinic.Row("SELECT running, outcome FROM p"));
    }
}
