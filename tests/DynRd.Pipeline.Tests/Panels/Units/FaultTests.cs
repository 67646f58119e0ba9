using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Panels.Units;

/// <summary>The extracts on which 1.0.0 refused a unit or mistook a cutoff.</summary>
public sealed class FaultTests : IDisposable
{
    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData("2823-3", "mmol/L", "3.9 3.8")]
    [InlineData("718-7", "g/dL", "6.9 6.7662")]
    [InlineData("777-3", "10*9/L", "20 10")]
    [InlineData("4548-4", "%", "6.5 6.4")]
    public void Two_units_of_one_quantity_convert(string code, string unit, string values)
    {
        clinic.Load(TestFiles.Shared("faults/health/units")).Succeeded();
        clinic.PanelOf(code, "--running-unit", unit).Succeeded();
        Assert.Equal(values.Split(' '), clinic.Rows("SELECT running FROM p ORDER BY unit"));
    }

    [Fact]
    public void A_reading_of_42_is_at_a_cutoff_of_6_or_else_a_note_says_that_it_is_not()
    {
        const string HbA1c = "4548-4,59261-8";
        clinic.Load(TestFiles.Shared("faults/health/hba1c-threshold")).Succeeded();
        Assert.Contains("straddle", clinic.PanelOf(HbA1c).Succeeded().Error, StringComparison.Ordinal);

        clinic.PanelOf(HbA1c, "--running-cutoff", "6.0 %,42 mmol/mol").Succeeded();
        Assert.Equal(["0", "0", "1", "1", "-1"], clinic.Rows("SELECT sign(running - cutoff) FROM p ORDER BY unit"));
    }
}
