using System.Text.Json;
using DynRd.Pipeline.Simulation;
using static DynRd.Pipeline.Tests.Studies.SmallStudy;

namespace DynRd.Pipeline.Tests.Studies.Running;

public sealed class KillTests
{
    private const int Kills = 50;

    private static readonly string[] Stages = ["load", "shape", "estimate", "report"];

    // The UPDATE would show in the estimate if a kill made it run twice, or not at all.
    private static readonly string Steps =
        Load
        + Script("CREATE TABLE clean AS SELECT * FROM visits")
        + Script("UPDATE clean SET health = 2 * health")
        + Estimate(table: "clean");

    [Fact]
    public void A_kill_at_any_moment_loses_nothing()
    {
        using var earlier = new SmallStudy(Steps);
        using var calm = new SmallStudy(Steps);
        earlier.Run().Succeeded();
        Continue(earlier, calm);
        TimeSpan[] lengths = StageLengths(calm);

        var reached = new List<string>();
        for (int kill = 0; kill < Kills; kill++)
        {
            using var study = new SmallStudy(Steps);
            Continue(earlier, study);

            // Loading gets a double share: it writes most, and a late kill there lands in the next stage.
            int stage = Math.Max(0, kill % (Stages.Length + 1) - 1);
            using (var run = new Child("run", study.Toml))
            {
                run.Await($"\"stage\":\"{Stages[stage]}\"");
                Thread.Sleep(new Draws(1, kill).Uniform() * lengths[stage]);
            }

            Assert.Equal("ok", study.Query("PRAGMA integrity_check"));
            Assert.Contains(study.Latest("json"), new[] { earlier.Latest("json"), calm.Latest("json") });
            Assert.Contains(study.Latest("csv"), new[] { earlier.Latest("csv"), calm.Latest("csv") });
            Assert.EndsWith("</html>", study.Latest("html").TrimEnd(), StringComparison.Ordinal);

            study.Run().Succeeded();
            Assert.Equal(calm.Latest("json"), study.Latest("json"));
            Assert.Equal(calm.Latest("csv"), study.Latest("csv"));
            Assert.Equal(WithoutTimes(calm.Latest("html")), WithoutTimes(study.Latest("html")));
            Assert.Equal("2", study.Query("SELECT count(*) FROM dynrd_runs"));
            Assert.Empty(Directory.GetFiles(study.Folder.PathOf("reports"), "*.tmp"));
            reached.Add(study.Query("SELECT iif(status = 'killed', stage, status) FROM dynrd_study_runs WHERE id = 2"));
        }

        TestContext.Current.TestOutputHelper?.WriteLine(
            $"Killed in: {string.Join(", ", reached.CountBy(stage => stage))}"
        );
        Assert.Superset(Stages.ToHashSet(), reached.ToHashSet());
    }

    /// <summary>Gives a study the database and report of an earlier run, a corrected file and a new one.</summary>
    private static void Continue(SmallStudy earlier, SmallStudy study)
    {
        File.Copy(earlier.Db, study.Db);
        foreach (string ending in new[] { "html", "json", "csv" })
            study.Folder.Write($"reports/latest.{ending}", earlier.Latest(ending));
        study.Deliver("a.csv", Patients(10, 190));
        study.Deliver("b.csv", Patients(200, 100));
    }

    private static TimeSpan[] StageLengths(SmallStudy study)
    {
        using var run = new Child("run", study.Toml);
        DateTime[] times =
        [
            .. Stages
                .Select(stage => $"\"stage\":\"{stage}\"")
                .Append("\"event\":\"done\"")
                .Select(mark => JsonDocument.Parse(run.Await(mark)).RootElement.GetProperty("time").GetDateTime()),
        ];
        return [.. times.Zip(times.Skip(1), (start, end) => end - start)];
    }

    // The page says when its estimates were made, and its plot of past runs is labelled by time.
    private static string WithoutTimes(string page) =>
        System.Text.RegularExpressions.Regex.Replace(
            page,
            @"(\d+ [A-Z][a-z]+ \d{4}, |\d{4}-\d\d-\d\d )?\d\d:\d\d|\d{4}-\d\d-\d\d",
            ""
        );
}
