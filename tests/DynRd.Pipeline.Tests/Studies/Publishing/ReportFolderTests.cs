using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Publishing;
using DynRd.Pipeline.Tests.Ingestion;
using static DynRd.Pipeline.Tests.Studies.SmallStudy;

namespace DynRd.Pipeline.Tests.Studies.Publishing;

public sealed class ReportFolderTests
{
    [Theory]
    [InlineData(0, "")]
    [InlineData(2, "run2 run3")]
    public void Only_the_newest_dated_copies_are_kept_and_other_files_stay(int keep, string kept)
    {
        using var study = new SmallStudy($"{Load}{Estimate()}[report]\nkeep = {keep}");
        string own = study.Folder.Write("reports/2020-01-01T000000Z-run1-notes.html", "mine");
        for (int run = 0; run < 3; run++)
            study.Run().Succeeded();

        string[] copies = Directory.GetFiles(study.Folder.PathOf("reports"), "*Z-run?.*");

        Assert.Equal(3 * keep, copies.Length);
        Assert.Equal(
            kept,
            string.Join(' ', copies.Select(path => Path.GetFileNameWithoutExtension(path)[^4..]).Distinct().Order())
        );
        Assert.True(File.Exists(own));
    }

    [Fact]
    public void Two_studies_in_one_folder_keep_their_reports_and_past_runs_apart()
    {
        using var study = new SmallStudy();
        string other = study.Folder.Write("other.toml", File.ReadAllText(study.Toml) + "bandwidth = 9");
        study.Run().Succeeded();
        string[] reports = study.Reports();

        Assert.Contains("Another study", Tool.Run("run", other).Succeeded().Error, StringComparison.Ordinal);

        Assert.Equal(reports, study.Reports());
        Assert.NotEqual(study.Latest("csv"), File.ReadAllText(study.Folder.PathOf("reports/other/latest.csv")));
        Assert.False(HasPastRuns(study.Folder.PathOf("reports/other/latest.html")));

        study.Deliver("b.csv", Patients(200, 50));
        study.Run().Succeeded();
        Assert.True(HasPastRuns(study.Folder.PathOf("reports/latest.html")));
    }

    [Fact]
    public void A_folder_is_claimed_before_anything_else_is_done()
    {
        using var study = new SmallStudy();
        string other = study.Folder.Write("other.toml", File.ReadAllText(study.Toml));
        Terminal quiet = Saved.Quiet();
        string FolderOf(string file) => ReportFolder.Settle(StudyFile.Read(file, quiet), quiet).Report.Directory;

        string[] folders = [.. new[] { study.Toml, other }.AsParallel().Select(FolderOf)];

        Assert.Distinct(folders);
    }

    [Fact]
    public void Force_redoes_everything_and_gives_the_same_answer()
    {
        using var study = new SmallStudy(
            Load + Script("CREATE TABLE c AS SELECT * FROM visits") + Estimate(table: "c")
        );
        study.Run().Succeeded();
        string json = study.Latest("json");

        study.Run("--force").Succeeded();

        Assert.Equal("1 1 1", study.Work());
        Assert.Equal(json, study.Latest("json"));
    }

    private static bool HasPastRuns(string page) =>
        File.ReadAllText(page).Contains("runs with a new answer", StringComparison.Ordinal);
}
