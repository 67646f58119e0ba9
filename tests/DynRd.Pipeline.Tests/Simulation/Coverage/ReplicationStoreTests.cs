using System.Formats.Tar;
using System.IO.Compression;
using System.Text.Json.Nodes;
using Dapper;
using DynRd.Pipeline.Commands;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Storage;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Tests.Simulation.Coverage;

public class ReplicationStoreTests
{
    private const string Small =
        "autoregressive --units 300,400 --gamma 0.5,1 --method dynamic,static,naive --interval conventional,robust";

    [Fact]
    public void A_run_resumes_from_its_database_and_refuses_what_it_cannot_reproduce()
    {
        using var folder = new TempFolder();
        string path = folder.PathOf("runs.db");
        Coverage($"{Small} --replications 4", "--db", path).Succeeded();
        ToolResult resumed = Coverage($"{Small} --replications 7", "--db", path).Succeeded();
        Assert.Contains("4 replications at 400 units came from the database", resumed.Error, StringComparison.Ordinal);
        Assert.Equal(Coverage($"{Small} --replications 7").Output, resumed.Output);
        foreach (string other in new[] { "--seed 2", "--drift 1", "--round 1", "--level 0.9" })
        {
            ToolResult fresh = Coverage($"{Small} --replications 1 {other}", "--db", path).Succeeded();
            Assert.DoesNotContain("database", fresh.Error, StringComparison.Ordinal);
        }

        using (SqliteConnection connection = Database.Open(path))
            connection.Execute("UPDATE dynrd_replications SET trials = json_set(trials, '$[0].estimate', 0)");
        ToolResult refused = Coverage($"{Small} --replications 7", "--db", path);
        Assert.Equal((1, ""), (refused.ExitCode, refused.Output));
        Assert.Contains("does not reproduce", refused.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_run_resumes_from_what_a_release_stored()
    {
        const string Stored = "autoregressive --units 200 --gamma 0.8";
        using var folder = new TempFolder();
        string release = TestFiles.InRepository("tests/Fixtures/released/1.0.0.tar.gz");
        using (var archive = new GZipStream(File.OpenRead(release), CompressionMode.Decompress))
            TarFile.ExtractToDirectory(archive, folder.Root, overwriteFiles: false);

        ToolResult resumed = Coverage($"{Stored} --replications 5", "--db", folder.PathOf("clinic.db")).Succeeded();

        Assert.Contains("3 replications at 200 units came from the database", resumed.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_interruption_keeps_the_finished_replications()
    {
        using var folder = new TempFolder();
        using var stop = new CancellationTokenSource();
        string path = folder.PathOf("runs.db");
        using SqliteConnection connection = Database.Open(path);
        long Stored() => connection.QuerySingle<long>("SELECT count(*) FROM dynrd_replications");
        var terminal = new Terminal(
            TextWriter.Null,
            TextWriter.Null,
            () => Stream.Null,
            showsProgress: false,
            stop.Token
        );
        const string Command = "coverage autoregressive --units 200,300000 --replications 50 --gamma 1 --threads 1";
        Task<int> run = Task.Run(() => Cli.Run([.. Command.Split(' '), "--db", path], terminal));
        while (!run.IsCompleted && Stored() < 50)
            await Task.Delay(10, TestContext.Current.CancellationToken);
        await stop.CancelAsync();
        Assert.Equal(ExitCode.Interrupted, await run);
        Assert.InRange(Stored(), 50, 99);
    }

    [Fact]
    public void A_stored_failure_resumes_however_it_was_worded()
    {
        const string Failing = "autoregressive --units 20 --gamma 1 --method naive --bandwidth 0.01 --replications 2";
        using var folder = new TempFolder();
        string path = folder.PathOf("runs.db");
        Coverage(Failing, "--db", path).Succeeded();
        using (SqliteConnection connection = Database.Open(path))
            connection.Execute("UPDATE dynrd_replications SET trials = json_replace(trials, '$[0].failure', 'Other.')");

        ToolResult resumed = Coverage(Failing, "--db", path).Succeeded();

        Assert.Contains("2 replications at 20 units came from the database", resumed.Error, StringComparison.Ordinal);
        Assert.Contains("The first: Other.", resumed.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_autoregressive_model_is_stored_as_in_the_first_release()
    {
        const string Released = """
            {
              "seed": 1,
              "model": {
                "Periods": 12, "Cutoff": 110, "Mean": 100, "Persistence": 0.9, "Noise": 4, "Drift": 0, "Strength": 0.1,
                "StartSd": null, "TakeUpAbove": 1, "TakeUpBelow": 0, "Curvature": 0,
                "Faults": {
                  "Sorting": 0, "SortingWidth": 2, "Round": 0, "Heaping": 0, "HeapingStep": 5, "Dropout": 0,
                  "DropoutTreated": 0
                }
              },
              "options": {
                "cutoff": "110", "gamma": ["0.8"], "rule": "ge", "origin": "unit", "method": ["dynamic"],
                "bandwidth": "auto", "kernel": "triangular", "vcov": "cr3", "interval": "bias-aware", "level": "0.95"
              },
              "intervals": ["bias-aware"]
            }
            """;
        const string TrialNames =
            "method gamma interval estimate std_error ci_lower ci_upper bandwidth outcome_per_cutoff_unit "
            + "treatments_per_cutoff_unit";

        (JsonObject settings, JsonObject trial) = StoreOne("autoregressive --units 200 --gamma 0.8");

        Assert.True(settings.Remove("version"));
        Assert.Equal(JsonNode.Parse(Released)?.ToJsonString(), settings.ToJsonString());
        Assert.Equal(TrialNames, NamesOf(trial));
    }

    [Fact]
    public void The_glucose_model_is_stored_as_in_the_first_release()
    {
        const string PatientNames =
            "Name Weight Gb Egpb Ib Kmax Kmin Kabs B D F Vg Kp2 Kp3 K1 K2 Vmx Km0 Fsnc Ke1 Ke2 Ksc Vi Ki P2u M1 M2 M4 "
            + "M30 Ka1 Ka2 Kd CarbRatio CorrectionFactor RestingPlasmaGlucose RestingTissueGlucose "
            + "RestingPlasmaInsulin RestingLiverInsulin Basal Vm0 Kp1 FastestRate";

        JsonNode? model = StoreOne("glucose --units 50 --days 1 --oracle-units 20 --gamma 1").Settings["model"];

        Assert.Equal("Patients Days Cutoff Periods", NamesOf(model));
        Assert.Equal(PatientNames, NamesOf(model?["Patients"]?[0]));
    }

    private static (JsonObject Settings, JsonObject Trial) StoreOne(string words)
    {
        using var folder = new TempFolder();
        string path = folder.PathOf("runs.db");
        Coverage($"{words} --replications 1", "--db", path).Succeeded();
        using SqliteConnection connection = Database.Open(path);
        JsonObject Read(string sql) => Assert.IsType<JsonObject>(JsonNode.Parse(connection.QuerySingle<string>(sql)));
        return (Read("SELECT settings FROM dynrd_experiments"), Read("SELECT trials -> 0 FROM dynrd_replications"));
    }

    private static string NamesOf(JsonNode? node) =>
        string.Join(' ', Assert.IsType<JsonObject>(node).Select(member => member.Key));

    private static ToolResult Coverage(string words, params string[] more) =>
        Tool.Run(["coverage", .. words.Split(' '), .. more, "--format", "json"]);
}
