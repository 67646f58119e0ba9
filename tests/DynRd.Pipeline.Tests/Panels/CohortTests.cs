using System.IO.Compression;
using System.Text.Json;
using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Panels;

public sealed class CohortTests
{
    private const double TrueEffect = 5.1;

    private static readonly string[] Question =
    [
        "--treatment",
        "treatment",
        "--cutoff",
        "110",
        "--gamma",
        "0.8",
        "--outcome-lead",
        "1",
        "--gaps",
        "weight",
        "--format",
        "json",
    ];

    [Theory]
    [InlineData("fhir")]
    [InlineData("omop")]
    [InlineData("synthea")]
    public void Every_format_gives_the_estimate_of_the_plain_table(string format)
    {
        var cohort = new Cohort(patients: 500, seed: 2);
        using var clinic = new Clinic();
        foreach (
            (string name, string text) in format switch
            {
                "fhir" => cohort.Fhir(),
                "omop" => cohort.Omop(),
                _ => cohort.Synthea(),
            }
        )
        {
            clinic.Folder.Write($"export/{name}", text);
        }

        clinic.Load(clinic.Folder.PathOf("export")).Succeeded();
        Tool.Run(
                "panel",
                clinic.Db,
                "checkups",
                "--running-code",
                Cohort.Glucose,
                "--outcome-code",
                Cohort.Kidney,
                "--treatment-code",
                Cohort.Drug,
                "--every",
                "year"
            )
            .Succeeded();

        JsonElement expected = Tool.Run(["estimate", clinic.Folder.Write("panel.csv", cohort.Table()), .. Question])
            .Json.GetProperty("estimates")[0];
        JsonElement actual = Tool.Run(["estimate", clinic.Db, "--table", "checkups", .. Question])
            .Json.GetProperty("estimates")[0];
        Assert.Equal(
            "3",
            clinic.Row($"SELECT count(DISTINCT measure_unit) FROM readings WHERE code = '{Cohort.Glucose}'")
        );
        foreach (string field in new[] { "estimate", "std_error", "bandwidth", "treatment_jump", "units" })
            Near.Equal(expected.GetProperty(field).GetDouble(), actual.GetProperty(field).GetDouble());
    }

    /// <summary>The change in discounted eGFR over that in discounted prescriptions, as the cutoff moves.</summary>
    [Fact]
    public void The_true_effect_is_the_one_that_the_extract_states()
    {
        (double lowerKidney, double lowerTreated) = Totals(SimulatedPatient.Cutoff - 1);
        (double higherKidney, double higherTreated) = Totals(SimulatedPatient.Cutoff + 1);

        double effect = (lowerKidney - higherKidney) / (lowerTreated - higherTreated);

        Assert.Equal(TrueEffect, effect, precision: 1);
        string stated = FormattableString.Invariant($"true effect is {TrueEffect}");
        Assert.Contains(
            stated,
            File.ReadAllText(TestFiles.InRepository("data/extract/README.md")),
            StringComparison.Ordinal
        );
        Assert.Contains(stated, File.ReadAllText(TestFiles.InRepository("docs/tutorial.md")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_larger_sample_has_the_true_effect_in_its_interval()
    {
        using var folder = new TempFolder();
        string visits = folder.Write("visits.csv", new Cohort(patients: 60_000, seed: 4).Table());

        JsonElement estimate = Tool.Run(["estimate", visits, .. Question]).Json.GetProperty("estimates")[0];

        Assert.InRange(
            TrueEffect,
            estimate.GetProperty("ci_lower").GetDouble(),
            estimate.GetProperty("ci_upper").GetDouble()
        );
    }

    /// <summary>With DYNRD_UPDATE=1, this writes the extract anew.</summary>
    [Fact]
    public void The_example_extract_is_what_the_generator_writes()
    {
        foreach ((string name, string text) in Cohort.Example.Fhir())
        {
            string path = TestFiles.InRepository($"data/extract/{name}.gz");
            if (Environment.GetEnvironmentVariable("DYNRD_UPDATE") == "1")
            {
                using var packed = new StreamWriter(new GZipStream(File.Create(path), CompressionLevel.SmallestSize));
                packed.Write(text);
            }

            using var stored = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
            Assert.True(
                text == stored.ReadToEnd(),
                $"{path} differs from the generator's. Run this test with DYNRD_UPDATE=1."
            );
        }
    }

    private static (double Kidney, double Treated) Totals(double cutoff)
    {
        const int Patients = 200_000;
        const double Gamma = 0.8;
        double kidney = 0;
        double treated = 0;
        for (int patient = 1; patient <= Patients; patient++)
        {
            PatientYear[] years = [.. new SimulatedPatient(patient, seed: 3).Years(cutoff)];
            for (int year = 0; year + 1 < years.Length; year++)
            {
                double weight = Math.Pow(Gamma, year);
                kidney += weight * years[year + 1].Kidney;
                treated += years[year].Treated ? weight : 0;
            }
        }

        return (kidney, treated);
    }
}
