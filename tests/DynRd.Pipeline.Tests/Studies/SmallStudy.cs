using System.Text.Json;
using Dapper;
using DynRd.Pipeline.Storage;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Tests.Studies;

/// <summary>A study in a folder of its own, on the first patients of the example check-ups.</summary>
internal sealed class SmallStudy : IDisposable
{
    public const string Load = """
        [[load]]
        files = "inbox/*.csv"
        table = "visits"
        key = ["patient", "year"]
        settle = 0

        """;

    private static readonly string[] Checkups = File.ReadAllLines(TestFiles.InRepository("data/checkups.csv"));

    public SmallStudy(string? steps = null, string top = "")
    {
        Define(steps ?? Load + Estimate(), top);
        Deliver("a.csv", Patients(0, 200));
    }

    public TempFolder Folder { get; } = new();

    public string Toml => Folder.PathOf("study.toml");

    public string Db => Folder.PathOf("clinic.db");

    public static string Estimate(string name = "fbs", string table = "visits", string more = "") =>
        $"""
            [[estimate]]
            name = '{name}'
            table = "{table}"
            unit = "patient"
            period = "year"
            running = "fbs"
            outcome = "health"
            cutoff = 110
            gamma = 0.8
            {more}

            """;

    public static string Script(string sql) => $"[[sql]]\nsql = '''\n{sql}\n'''\n";

    public static string Patients(int skip, int count) =>
        string.Join('\n', [Checkups[0], .. Checkups.Skip(1 + 12 * skip).Take(12 * count), ""]);

    /// <summary>
    /// The first patients, with the outcomes above the cutoff raised, as a faulty export might have them.
    /// </summary>
    public static string Faulty(int count) =>
        System.Text.RegularExpressions.Regex.Replace(Patients(0, count), @"(,11[1-9][.\d]*,)", "${1}1");

    public void Define(string steps, string top = "") =>
        Folder.Write("study.toml", $"database = \"clinic.db\"\n{top}\n{steps}");

    public string Deliver(string name, string text) => Folder.Write($"inbox/{name}", text);

    public ToolResult Run(params string[] more) => Tool.Run(["run", Toml, .. more]);

    public double Effect() =>
        Run("--format", "json").Json.GetProperty("estimates")[0].GetProperty("estimate").GetDouble();

    /// <summary>The units that a run's first estimate counts.</summary>
    public int Units() => Run("--format", "json").Json.GetProperty("estimates")[0].GetProperty("units").GetInt32();

    public JsonElement Status() =>
        JsonDocument.Parse(File.ReadAllText(Folder.PathOf("reports/status.json"))).RootElement;

    /// <summary>The codes of the notes that stand above the latest run's answer.</summary>
    public string[] Cautions() => [.. Status().GetProperty("cautions").EnumerateArray().Select(code => $"{code}")];

    public void Remove(string name) => File.Delete(Folder.PathOf($"inbox/{name}"));

    public string Latest(string ending) => File.ReadAllText(Folder.PathOf($"reports/latest.{ending}"));

    public string[] Reports() => [Latest("html"), Latest("json"), Latest("csv")];

    public JsonElement[] Runs() => [.. Tool.Run("runs", Db, "--format", "json").Json.EnumerateArray()];

    public string[] Statuses() => [.. Runs().Select(run => run.GetProperty("status").GetString()!)];

    /// <summary>The files loaded, the steps run and the estimates computed by the latest run.</summary>
    public string Work() =>
        Query(
            """
            SELECT format('%d %d %d', files_loaded, steps_run,
                          (SELECT count(*) FROM dynrd_study_estimates WHERE study_run_id = id AND NOT reused))
            FROM dynrd_study_runs ORDER BY id DESC
            """
        );

    public string Query(string sql)
    {
        using SqliteConnection db = Database.OpenAsItIs(Db);
        return db.ExecuteScalar<string>(sql) ?? "";
    }

    public void Dispose() => Folder.Dispose();
}
