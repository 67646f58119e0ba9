using DynRd.Pipeline.Simulation.Clinic;
using MathNet.Numerics.Statistics;

namespace DynRd.Pipeline.Tests.Simulation.Clinic;

public class ClinicModelTests
{
    private const int Patients = 40_000;

    [Fact]
    public void Follow_up_is_the_lesser_of_a_uniform_and_a_geometric_time()
    {
        ILookup<int, Drawn> byYear = Drawn.From(new ClinicModel(), Patients).ToLookup(row => row.Period);
        Assert.Equal((11, Patients, Patients), (byYear.Count, byYear[0].Count(), byYear[1].Count()));
        for (int year = 2; year <= 10; year++)
        {
            double followed = Math.Min(1, (11 - year) / 8.0) * Math.Pow(0.92, year - 1);
            Assert.Equal(followed, (double)byYear[year].Count() / Patients, tolerance: 0.01);
        }
    }

    [Fact]
    public void The_first_year_has_the_means_and_spreads_of_the_equations()
    {
        Drawn[] first = [.. Drawn.From(new ClinicModel(), Patients).Where(row => row.Period == 0)];
        (double hba1c, double hba1cSpread) = first.Select(row => row.Running).MeanStandardDeviation();
        (double egfr, double egfrSpread) = first.Select(row => row.Outcome).MeanStandardDeviation();
        Assert.Equal(5.85, hba1c, tolerance: 0.01);
        Assert.Equal(Math.Sqrt(0.3 * 0.3 + 0.2 * 0.2 + 0.12 * 0.12), hba1cSpread, tolerance: 0.005);
        Assert.Equal(90, egfr, tolerance: 0.3);
        Assert.Equal(Math.Sqrt(3 * 3 + 8 * 8 + 13 * 13 + 4 * 4), egfrSpread, tolerance: 0.2);
        Assert.Equal(0.75, first.Where(row => row.Running >= 6).Average(row => row.Treatment), tolerance: 0.015);
        Assert.Equal(0.05, first.Where(row => row.Running < 6).Average(row => row.Treatment), tolerance: 0.005);
    }

    // The informative shares are those of an independent implementation, in 2,500 patients.
    [Theory]
    [InlineData(nameof(Visits.Informative), 0.573, 0.871)]
    [InlineData(nameof(Visits.Random), 0.7, 0.7)]
    [InlineData(nameof(Visits.All), 1, 1)]
    public void The_drug_brings_patients_back_only_when_visits_are_informative(
        string visits,
        double afterNoDrug,
        double afterDrug
    )
    {
        Drawn[] rows = Drawn.From(new ClinicModel(Enum.Parse<Visits>(visits)), Patients);
        ILookup<double, double> cameAfter = rows.Zip(rows.Skip(1))
            .Where(pair => pair.Second.Period > 0)
            .ToLookup(pair => pair.First.Treatment, pair => Came(pair.Second) ? 1.0 : 0.0);
        Assert.Equal(afterNoDrug, cameAfter[0].Average(), tolerance: 0.015);
        Assert.Equal(afterDrug, cameAfter[1].Average(), tolerance: 0.015);
    }

    [Fact]
    public void A_missed_year_is_empty_or_left_out_of_the_same_draw()
    {
        Drawn[] everyYear = Drawn.From(new ClinicModel(), units: 200);
        Drawn[] missed = Array.FindAll(everyYear, row => !Came(row));
        Assert.NotEmpty(missed);
        Assert.All(missed, row => Assert.Equal((double.NaN, 0), (row.Outcome, row.Treatment)));
        Assert.Equal(everyYear.Where(Came), Drawn.From(new ClinicModel(VisitsOnly: true), units: 200));
    }

    [Fact]
    public void A_patient_depends_on_the_seed_and_its_number_alone()
    {
        var model = new ClinicModel();
        Drawn[] inParts = [.. Drawn.From(model, units: 7), .. Drawn.From(model, units: 13, firstUnit: 7)];
        Assert.Equal(inParts, Drawn.From(model, units: 20));
        Assert.NotEqual(inParts, Drawn.From(model, units: 20, seed: 2));
    }

    [Fact]
    public void The_file_has_the_clinics_columns()
    {
        string csv = Tool.Run("simulate", "clinic", "--units", "20").Succeeded().Output;
        Assert.StartsWith("patient,year,hba1c,drug,egfr,age\n1,0,", csv, StringComparison.Ordinal);
        Assert.Matches(@"\n\d+,\d+,,0,,\d\d\.\d+\n", csv);
    }

    [Fact]
    public void Stored_replications_are_found_by_the_kind_of_visits_and_of_rows() =>
        Assert.Equal(
            """{"Name":"clinic","Visits":"random","VisitsOnly":true}""",
            new ClinicModel(Visits.Random, VisitsOnly: true).Settings
        );

    private static bool Came(Drawn row) => !double.IsNaN(row.Running);
}
