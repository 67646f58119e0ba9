using CsCheck;
using DynRd.Pipeline.Panels.Units;
using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Panels.Units;

public sealed class UnitTests : IDisposable
{
    private readonly Clinic clinic = new();

    public void Dispose() => clinic.Dispose();

    [Theory]
    [InlineData("2823-3", "3.8 meq/L", "mmol/L", "3.8")]
    [InlineData("2823-3", "3.8 10*-3.eq/L", "mmol/L", "3.8")]
    [InlineData("local", "140 mmol/L Sodium, Blood", "mEq/L", "140")]
    [InlineData("17861-6", "5 mEq/L", "mmol/L", "2.5")]
    [InlineData("19123-9", "2 mEq/L", "mg/dL", "2.4305")]
    [InlineData("718-7", "4.2 mmol/L", "g/dL", "6.7662")]
    [InlineData("718-7", "69 g/L", "g/dL", "6.9")]
    [InlineData("777-3", "10 10*9/L", "10*3/uL", "10")]
    [InlineData("777-3", "10 x10^9/L", "K/uL", "10")]
    [InlineData("777-3", "10000 {cells}/mm3", "10*9/L", "10")]
    [InlineData("4548-4", "6.4 %{HemoglobinA1C}", "%", "6.4")]
    [InlineData("4548-4", "48 mmol/mol{Hb}", "%{total}", "6.54304")]
    [InlineData("33914-3", "1 mL/s/{1.73_m2}", "mL/min/1.73m2", "60")]
    [InlineData("local", "1 ukat/L", "U/L", "60")]
    [InlineData("local", "2.5 u[IU]/mL", "m[IU]/L", "2.5")]
    [InlineData("local", "300 mg/(24.h)", "g/d", "0.3")]
    [InlineData("local", "300 mg/24h", "g/d", "0.3")]
    [InlineData("local", "0.42 L/L", "%", "42")]
    [InlineData("local", "12.5 pmol/L", "mol/L", "1.25E-11")]
    [InlineData("local", "27 kg/m²", "kg/m2", "27")]
    [InlineData("local", "72 bpm", "{beats}/min", "72")]
    [InlineData("local", "16 kPa", "mm[Hg]", "120.0102008671")]
    public void Equal_and_proportional_units_convert(string code, string reading, string unit, string expected)
    {
        clinic.LoadReadings($"a {code} {reading}");
        clinic.PanelOf(code, "--running-unit", unit).Succeeded();
        Assert.Equal("1", clinic.Row($"SELECT running = {expected} FROM p"));
    }

    [Theory]
    [InlineData("mEq/L", "mmol/L")]
    [InlineData("mmol/mol", "%")]
    [InlineData("mg/g", "mg/mmol")]
    [InlineData("[IU]/L", "10*9/L")]
    [InlineData("mmol/L", "10*9/L")]
    [InlineData("G/L", "10*9/L")]
    [InlineData("ng/mL{FEU}", "ng/mL{DDU}")]
    [InlineData("{score}", "%")]
    [InlineData("", "1")]
    [InlineData("mg/0", "g/0")]
    public void Units_that_only_look_equal_do_not_convert(string one, string other)
    {
        Assert.Null(MeasureUnits.Between(one, other, analyte: null));
        Assert.Null(MeasureUnits.Between(other, one, analyte: null));
    }

    [Theory]
    [InlineData("Hemoglobin A1c/Hemoglobin.total in Blood", "HbA1c")]
    [InlineData("Hemoglobin [Mass/volume] in Blood", "haemoglobin")]
    [InlineData("Hemoglobin F, Blood", null)]
    [InlineData("Lactate Dehydrogenase (LD), Blood", null)]
    [InlineData("Calcium/Creatinine [Mass Ratio] in Urine", null)]
    [InlineData("Free Calcium, Blood", "calcium")]
    public void A_label_names_only_the_substance_itself(string label, string? analyte) =>
        Assert.Equal(analyte, Analyte.Of("local", label)?.Name);

    [Fact]
    public void Converting_by_way_of_a_third_unit_changes_nothing()
    {
        Analyte? calcium = Analyte.Of("17861-6", label: null);
        Gen<string> units = Gen.Select(
            Gen.OneOf("", "m", "u", "n"),
            Gen.OneOf("g", "mol", "eq"),
            Gen.OneOf("L", "dL", "mL", "mm3"),
            (prefix, amount, volume) => $"{prefix}{amount}/{volume}"
        );
        double Factor(string from, string to) => MeasureUnits.Between(from, to, calcium)!.Value.Factor;

        Gen.Select(units, units, units)
            .Sample(
                (a, b, c) => Assert.Equal(1, Factor(a, b) * Factor(b, c) / Factor(a, c), tolerance: 1e-13),
                seed: "0000000000001",
                iter: 500,
                threads: 1
            );
    }
}
