using System.Globalization;
using System.Numerics;
using System.Reflection;
using DynRd.Pipeline.Simulation.Glucose;
using MathNet.Numerics.Statistics;

namespace DynRd.Pipeline.Tests.Simulation.Glucose;

public class GlucoseTests(ITestOutputHelper output)
{
    private static string Folder => TestFiles.Shared("data/glucose");

    [Fact]
    public void Noise_free_glucose_follows_simglucose()
    {
        Dictionary<int, float> meals = new()
        {
            [120] = 45,
            [420] = 70,
            [600] = 10,
            [780] = 80,
        };
        Dictionary<int, float> boluses = new()
        {
            [123] = 4,
            [423] = 6,
            [783] = 7,
            [810] = 1.5f,
        };
        Dictionary<(string, int), double> reference = File.ReadLines(Path.Combine(Folder, "noise_free_trace.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToDictionary(
                cells => (cells[0], int.Parse(cells[1], CultureInfo.InvariantCulture)),
                cells => double.Parse(cells[2], CultureInfo.InvariantCulture)
            );
        List<double> errors = [];
        foreach (Patient patient in PatientFiles.Read(Folder, "adult"))
        {
            var body = AtRest(patient);
            for (int minute = 0; minute < 1440; minute++)
            {
                if (reference.TryGetValue((patient.Name, minute), out double expected))
                    errors.Add(Math.Abs(body.Glucose[0] - expected));
                body.LiveMinute(new(meals.GetValueOrDefault(minute)), new(boluses.GetValueOrDefault(minute)));
            }
        }

        output.WriteLine($"largest error {errors.Max()}");
        Assert.Equal(960, errors.Count);
        Assert.DoesNotContain(errors, error => !(error <= 0.05));
    }

    [Fact]
    public void The_population_matches_the_authors()
    {
        const int Units = 10_000;
        Drawn[] rows = Drawn.From(new GlucoseModel(PatientFiles.Read(Folder, "adult")), Units);
        double[] running = [.. rows.Select(row => row.Running).Where(double.IsFinite)];
        double[] figures =
        [
            (double)running.Length / Units,
            rows.Sum(row => row.Treatment) / Units,
            running.Mean(),
            running.StandardDeviation(),
            rows.Average(row => row.Outcome),
        ];
        output.WriteLine(string.Join(' ', figures));
        Assert.All(new[] { 14.87, 8.01, 155.9, 36.5, -6.62 }.Zip(figures), pair =>
            Near.Equal(pair.First, pair.Second, 0.02)
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Vector_lanes_agree_with_a_plain_version(bool overdosed)
    {
        Patient[] patients = [.. BuiltInCohort.Patients.Select(patient => overdosed ? Overdosed(patient) : patient)];
        Drawn[] rows = Drawn.From(new GlucoseModel(patients, Days: 2), units: 11, seed: 7, firstUnit: 3);
        using var scenario = new Scenario(days: 2);
        for (int unit = 0; unit < 11; unit++)
        {
            scenario.Draw(7, 3 + unit);
            var plain = new PlainPatient(patients[(3 + unit) % patients.Length]);
            foreach ((int period, (double running, double outcome)) in plain.Live(scenario, cutoff: 150).Index())
            {
                Drawn row = rows[96 * unit + period];
                Assert.Equal(running, row.Running, 0.05);
                Near.Equal(outcome, row.Outcome, relative: 0.005, absolute: 0.01);
            }
        }

        Assert.Equal(overdosed, rows.Any(row => row is { Period: 95, Outcome: 0, Running: double.NaN }));
    }

    [Fact]
    public void Built_in_patients_rest_at_steady_state()
    {
        Assert.Equal(10, BuiltInCohort.Patients.DistinctBy(patient => patient.Gb).Count());
        foreach (Patient patient in BuiltInCohort.Patients)
        {
            var body = AtRest(patient);
            for (int minute = 0; minute < 4 * 1440; minute++)
                body.LiveMinute(Vector<float>.Zero, Vector<float>.Zero);
            Assert.Equal(patient.Gb, body.Glucose[0], 0.01);
        }
    }

    [Fact]
    public void Built_in_patients_stay_in_a_plausible_range()
    {
        foreach (Patient patient in BuiltInCohort.Patients)
        {
            Drawn[] rows = Drawn.From(new GlucoseModel([patient]), 80);
            double[] running = [.. rows.Select(row => row.Running).Where(double.IsFinite)];
            Assert.InRange(running.Mean(), 120, 200);

            // The usual clinical limits for sensor readings: under 1% below 54 mg/dL, and under 5% above 250.
            Assert.InRange(running.Average(reading => reading < 54 ? 1.0 : 0), 0, 0.01);
            Assert.InRange(running.Average(reading => reading > 250 ? 1.0 : 0), 0, 0.05);
            Assert.DoesNotContain(rows, row => row.Outcome == 0);
        }
    }

    private static Bodies AtRest(Patient patient)
    {
        var bodies = new Bodies(new PatientLanes([patient], first: 0));
        bodies.Restart(draws: default);
        return bodies;
    }

    /// <summary>A patient who gets twelve times the usual dose with each meal.</summary>
    private static Patient Overdosed(Patient patient)
    {
        const BindingFlags AnyCase = BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase;
        double Parameter(string column) =>
            column switch
            {
                "BW" => patient.Weight,
                "CR" => patient.CarbRatio / 12,
                "CF" => patient.CorrectionFactor,
                _ => Assert.IsType<double>(typeof(Patient).GetProperty(column, AnyCase)?.GetValue(patient)),
            };
        return new Patient(patient.Name, Parameter);
    }
}
