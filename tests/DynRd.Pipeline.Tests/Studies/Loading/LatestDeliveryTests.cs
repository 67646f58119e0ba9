using DynRd.Pipeline.Tests.Ingestion.Health;
using static DynRd.Pipeline.Tests.Studies.SmallStudy;

namespace DynRd.Pipeline.Tests.Studies.Loading;

/// <summary>Each file has patients of its own: 100 the first, 110 the second, and so on.</summary>
public sealed class LatestDeliveryTests
{
    [Theory]
    [InlineData("'inbox'", "d1/v.csv d2/v.csv archive/v.csv", 110, "")]
    [InlineData("'inbox/*'", "d1/v.csv d2/v.csv processed/v.csv README.txt", 110, "")]
    [InlineData("'inbox'", "d1/north.csv d2/north.csv d2/south.csv README.txt", 230, "")]
    [InlineData("'inbox/*'", "2025/v.csv visits-2026-12.txt", 110, "")]
    [InlineData("'inbox'", "visits-2025-01.csv visits.csv", 110, "")]
    [InlineData("'inbox'", "d1/v.csv d2/v.csv d3/v.csv.part", 110, "no-files")]
    [InlineData("'inbox/*/*.csv'", "2025/2025-01-01.csv 2025/2025-01-02.csv", 110, "")]
    [InlineData("'inbox/*/*.csv'", "d1/part-1.csv d1/part-2.csv", 110, "partial-delivery")]
    public void The_last_delivery_is_told_from_what_lies_beside_it(
        string files,
        string names,
        int units,
        string caution
    )
    {
        using SmallStudy study = With(files, names);

        Assert.Equal(units, study.Units());
        Assert.Equal(caution, string.Concat(study.Cautions()));
    }

    [Theory]
    [InlineData("'inbox/*/*.csv'", "d1/north.csv d1/south.csv")]
    [InlineData("['inbox/north/*.csv', 'inbox/south/*.csv']", "north/d1.csv south/d1.csv")]
    public void One_part_of_a_delivery_is_not_taken_for_the_whole(string files, string names)
    {
        using SmallStudy study = With(files, names);

        Assert.Contains("look like parts of one delivery", study.Run().Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("'omop'", "omop/CONCEPT.csv")]
    [InlineData("['omop/*', 'vocabulary']", "vocabulary/CONCEPT.csv")]
    public void A_vocabulary_serves_every_delivery(string files, string vocabulary)
    {
        using var study = new SmallStudy(
            $"[[load]]\nfiles = {files}\nas = 'omop'\nmode = 'latest'\nsettle = 0\n{Load}{Estimate()}"
        );
        study.Folder.Write(vocabulary, "concept_id,concept_name,vocabulary_id,concept_code\n7,Glucose,LOINC,1-1\n");
        for (int day = 1; day <= 2; day++)
        {
            study.Folder.Write(
                $"omop/2025-01-0{day}/MEASUREMENT.csv",
                "measurement_id,person_id,measurement_concept_id,measurement_date,value_as_number\n"
                    + $"{day},{day},7,2020-01-01,5\n"
            );
            study.Run().Succeeded();
        }

        Assert.Equal("2 Glucose", study.Query("SELECT group_concat(patient || ' ' || label) FROM readings"));
    }

    [Fact]
    public void A_newer_folder_beside_the_files_is_a_caution()
    {
        using SmallStudy study = With("'inbox'", "sample.csv 2026-12/visits.csv");
        File.SetLastWriteTimeUtc(study.Folder.PathOf("inbox/sample.csv"), DateTime.UtcNow.AddDays(-1));

        study.Run().Succeeded();

        Assert.Equal(["not-newest"], study.Cautions());
    }

    [Theory]
    [InlineData("Observation.ndjson Procedure.ndjson", true)]
    [InlineData("Observation.ndjson Procedure.ndjson archive/Observation.ndjson", false)]
    [InlineData("export-Nov.ndjson export-Dec.ndjson", false)]
    [InlineData("export-2026-11.ndjson export-2026-11-v2.ndjson", false)]
    public void An_inbox_is_itself_the_delivery_only_if_it_holds_the_tables_of_one(string names, bool isOne)
    {
        using var study = new SmallStudy($"[[load]]\nfiles = 'fhir'\nmode = 'latest'\nsettle = 0\n{Load}{Estimate()}");
        foreach ((int index, string name) in names.Split(' ').Index())
            study.Folder.Write($"fhir/{name}", Clinic.Observation($"{index}", index));

        ToolResult run = study.Run();

        Assert.Contains(
            isOne ? "Read 2 readings" : "look like parts of one delivery",
            run.Error,
            StringComparison.Ordinal
        );
    }

    private static SmallStudy With(string files, string names)
    {
        var study = new SmallStudy(
            $"[[load]]\nfiles = {files}\ntable = 'visits'\nmode = 'latest'\nsettle = 0\n{Estimate()}"
        );
        study.Remove("a.csv");
        DateTime written = DateTime.UtcNow;
        foreach ((int index, string name) in names.Split(' ').Index())
            File.SetLastWriteTimeUtc(study.Deliver(name, Patients(200 * index, 100 + (10 * index))), written);
        return study;
    }
}
