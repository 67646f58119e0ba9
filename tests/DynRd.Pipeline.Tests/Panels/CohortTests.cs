using System.IO.Compression;
using System.Text.Json;
using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Panels;

public sealed class CohortTests
{
    private static readonly string[] Question =
    [
        "--treatment",
        "treatment",
        "--cutoff",
        "110",
        "--gamma",
        "0.8",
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
                "year",
                "--outcome-lead",
                "1"
            )
            .Succeeded();

        JsonElement expected = Tool.Run(["estimate", clinic.Folder.Write("panel.csv", cohort.Panel()), .. Question])
            .Json.GetProperty("estimates")[0];
        JsonElement actual = Tool.Run(["estimate", clinic.Db, "--table", "checkups", .. Question])
            .Json.GetProperty("estimates")[0];
        Assert.Equal(
            "3",
            clinic.Row($"SELECT count(DISTINCT measure_unit) FROM readings WHERE code = '{Cohort.Glucose}'")
        );
        foreach (string field in new[] { "estimate", "std_error", "bandwidth", "treatment_jump", "units", "rows" })
            Near.Equal(expected.GetProperty(field).GetDouble(), actual.GetProperty(field).GetDouble());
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
}
