using System.Globalization;
using System.Numerics;
using System.Text.Json;
using DynRd.Pipeline.Simulation.Glucose;
using MathNet.Numerics.Statistics;

namespace DynRd.Pipeline.Tests.Simulation;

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
            var body = new Bodies(_ => patient);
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

    [Fact]
    public void The_oracle_matches_the_authors()
    {
        JsonElement rows = Oracle(
            "--patients",
            Folder,
            "--figures",
            "--cutoff",
            "150",
            "--days",
            "4",
            "--units",
            "3000"
        );
        double[] effects = [.. rows.EnumerateArray().Select(row => row.GetProperty("effect").GetDouble())];
        Assert.Equal(6, effects.Length);
        Assert.All(new[] { 0, 11.2, 13.5, 15.0, 15.9, 16.8 }.Zip(effects), pair =>
            Near.Equal(pair.First, pair.Second, 0.1)
        );
    }

    [Fact]
    public void The_oracles_error_is_its_spread_over_seeds()
    {
        JsonElement[] runs =
        [
            .. Enumerable
                .Range(1, 60)
                .Select(seed => Oracle("--gamma", "1", "--days", "1", "--units", "200", "--seed", $"{seed}")[0]),
        ];
        foreach (
            (string value, string error) in new[]
            {
                ("effect", "std_error"),
                ("outcome_per_cutoff_unit", "outcome_per_cutoff_unit_std_error"),
            }
        )
        {
            double spread = runs.Select(run => run.GetProperty(value).GetDouble()).StandardDeviation();
            Near.Equal(spread, runs.Average(run => run.GetProperty(error).GetDouble()), 0.3);
        }
    }

    [Fact]
    public void A_cell_of_the_oracles_grid_is_the_same_alone_and_on_any_threads()
    {
        JsonElement grid = Oracle(
            "--gamma",
            "0.9,1",
            "--days",
            "1,2",
            "--cutoff",
            "150,160",
            "--units",
            "100",
            "--threads",
            "3"
        );
        JsonElement alone = Oracle(
            "--gamma",
            "1",
            "--days",
            "1",
            "--cutoff",
            "160",
            "--units",
            "100",
            "--threads",
            "1"
        );
        Assert.Equal(8, grid.GetArrayLength());
        Assert.Equal(alone[0].GetRawText(), grid[3].GetRawText());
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
            foreach (
                (int period, (double running, double outcome)) in new PlainPatient(patients[(3 + unit) % 10])
                    .Live(scenario, 0, 150)
                    .Index()
            )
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
            var body = new Bodies(_ => patient);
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

    [Theory]
    [InlineData("vpatient_params.csv", ",BW,", ",weight,", "has no column BW")]
    [InlineData("vpatient_params.csv", ",102.32,", ",heavy,", "line 12: BW must be a positive number")]
    [InlineData("vpatient_params.csv", ",102.32,", ",102,32,", "line 12: it has")]
    [InlineData("vpatient_params.csv", ",102.32,2.2758,", ",102.32,0.5,", "line 12: there is no resting state")]
    [InlineData("vpatient_params.csv", ",102.32,2.2758,", ",102.32,3,", "line 12: Vm0 is not the resting value")]
    [InlineData("vpatient_params.csv", ",0.08906,", ",5.3,", "line 12: a rate")]
    [InlineData("vpatient_params.csv", "adult#002", "adult#001", "line 13: it repeats the Name on line 12")]
    [InlineData("vpatient_params.csv", "adult#", "grown#", "starts with 'adult'")]
    [InlineData("Quest.csv", "adult#002", "other", "line 13: this patient has no row in Quest.csv")]
    [InlineData("Quest.csv", "adult#001,10,", "adult#001,0,", "line 12: CR must be a positive number")]
    public void A_malformed_patient_file_is_explained(string file, string from, string to, string message)
    {
        using var folder = new TempFolder();
        foreach (string name in new[] { "vpatient_params.csv", "Quest.csv" })
        {
            folder.Write(
                name,
                File.ReadAllText(Path.Combine(Folder, name))
                    .Replace(from, name == file ? to : from, StringComparison.Ordinal)
            );
        }

        ToolResult result = Tool.Run("simulate", "glucose", "--patients", folder.Root);
        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("child")]
    [InlineData("adolescent")]
    public void Every_cohort_of_simglucose_can_be_simulated(string cohort)
    {
        Drawn[] rows = Drawn.From(new GlucoseModel(PatientFiles.Read(Folder, cohort)), 40);
        Assert.All(rows, row =>
            Assert.True(row.Outcome is >= -101 and <= 0 && row.Running is double.NaN or (>= 39 and <= 600))
        );
    }

    private static JsonElement Oracle(params string[] args) =>
        Tool.Run(["oracle", "glucose", "--format", "json", .. args]).Json;

    private static Patient Overdosed(Patient patient) => new(patient.Name, key => key switch
            {
                "BW" => patient.Weight,
                "CR" => patient.CarbRatio / 12,
                "CF" => patient.CorrectionFactor,
                _ => (double)
                    typeof(Patient)
                        .GetProperties()
                        .Single(property => property.Name.Equals(key, StringComparison.OrdinalIgnoreCase))
                        .GetValue(patient)!,
            });
}
