using System.Text.Json;
using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Panels.Codes;

/// <summary>Codes and cutoffs on an extract as it is loaded from files.</summary>
public sealed class PracticeTests : IDisposable
{
    private readonly Clinic clinic = new();

    public PracticeTests() => clinic.Load(Practice.Write(clinic)).Succeeded();

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData("descendants:201820")]
    [InlineData("201826")]
    [InlineData("snomed|44054006")]
    public void A_diagnosis_is_found_by_its_ancestor_its_concept_or_its_code(string codes)
    {
        clinic.PanelOf("4548-4", "--exclude-prior", codes).Succeeded();
        Assert.Equal("71|530", clinic.Row("SELECT min(0 + unit), count(DISTINCT unit) FROM p"));
    }

    [Theory]
    [InlineData("6809")]
    [InlineData("omop|1503297")]
    [InlineData("descendants:1503297")]
    public void A_drug_is_found_by_its_ingredient_and_its_takers_are_those_at_their_cutoff_or_above(string codes)
    {
        clinic.PanelOf("3004410", "--treatment-code", codes, "--running-cutoff", "6.0 %,42 mmol/mol").Succeeded();
        Assert.Equal("2240|2240", clinic.Row("SELECT count(*), sum(treatment = (running >= cutoff)) FROM p"));
    }

    [Fact]
    public void With_a_cutoff_in_each_unit_the_estimate_finds_the_effect()
    {
        clinic.PanelOf("4548-4", "--running-cutoff", "6.0 %,42 mmol/mol", "--outcome-lead", "1").Succeeded();
        JsonElement estimate = Tool.Run([
                "estimate",
                clinic.Db,
                .. "--table p --cutoff cutoff --method static --format json".Split(' '),
            ])
            .Json.GetProperty("estimates")[0];

        double lower = estimate.GetProperty("ci_lower").GetDouble();
        double upper = estimate.GetProperty("ci_upper").GetDouble();
        Assert.InRange(Practice.Effect, lower, upper);
        Assert.InRange(upper - lower, 0, 0.2);
    }

    [Fact]
    public void Codes_lists_each_unit_of_a_reading()
    {
        JsonElement row = Assert.Single(
            Tool.Run("codes", clinic.Db, "hba1c", "--format", "json").Json.EnumerateArray()
        );
        Assert.Equal(["%", "mmol/mol"], row.GetProperty("units").GetString()!.Split(',').Order(StringComparer.Ordinal));
        Assert.Equal(Practice.Patients - Practice.Unmeasured, row.GetProperty("patients").GetInt32());
    }
}
