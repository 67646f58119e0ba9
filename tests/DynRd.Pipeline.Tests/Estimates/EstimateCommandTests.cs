using System.Text.Json;
using DynRd.Pipeline.Storage;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Tests.Estimates;

public sealed class EstimateCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_default_output_reads_at_a_glance()
    {
        ToolResult result = Balanced.Run(Balanced.File, "--cost", "20").Succeeded();

        Assert.All(
            [
                "6.0067 (standard error 2.4991)",
                "0.55485 to 11.458",
                "4.9998",
                "0.83237",
                "7.6049",
                "605 of 800 units",
                "by lowering the cutoff",
                "treating fewer, by raising",
            ],
            words => Assert.Contains(words, result.Output, StringComparison.Ordinal)
        );
        Assert.Empty(result.Error);
    }

    [Fact]
    public void There_is_an_estimate_for_each_method_and_gamma_and_one_for_static()
    {
        JsonElement json = Balanced.Json(Balanced.File, "--gamma", "0.5,0.8", "--method", "naive,static,dynamic");

        Assert.Equal(
            ["estimates", "diagnostics", "warnings"],
            json.EnumerateObject().Select(property => property.Name)
        );
        Assert.Equal(
            ["naive 0.5", "naive 0.8", "static ", "dynamic 0.5", "dynamic 0.8"],
            json.GetProperty("estimates")
                .EnumerateArray()
                .Select(e => $"{e.GetProperty("method")} {e.GetProperty("gamma")}")
        );
        Near.Equal(Balanced.Effect, json.GetProperty("estimates")[4].GetProperty("estimate").GetDouble());
    }

    [Fact]
    public void The_rehearsal_reaches_an_estimate() =>
        Assert.Equal(300, Assert.Single(Pipeline.Estimates.WarmUp.Run().Estimates).Rows);

    [Fact]
    public void Standard_input_and_a_negative_cutoff_work()
    {
        string mirrored = File.ReadAllText(Balanced.File)
            .Replace("unit,period,z,y", "Unit,PERIOD,outcome,running", StringComparison.Ordinal);

        JsonElement json = Tool.RunWithInput(
            mirrored,
            "estimate",
            "-",
            "--cutoff",
            "-110",
            "--rule",
            "le",
            "--gamma",
            "0.5",
            "--format",
            "json"
        ).Json;

        Assert.Equal(9600, json.GetProperty("estimates")[0].GetProperty("rows").GetInt64());
    }

    [Theory]
    [InlineData("DELETE")]
    [InlineData("WAL")]
    public void A_table_a_view_and_a_query_give_the_files_estimate_and_leave_the_database_as_it_was(string journal)
    {
        const string Odd = "[a \"b\" `c`]";
        string path = folder.PathOf("users.db");
        using (var db = new SqliteConnection($"Data Source={path};Pooling=False"))
        {
            db.Open();
            db.Run($"PRAGMA journal_mode = {journal}");
            string values = string.Join(',', File.ReadLines(Balanced.File).Skip(1).Select(line => $"({line})"));
            db.Run(
                $"CREATE TABLE {Odd} (unit, period, z, y); INSERT INTO {Odd} VALUES {values}; "
                    + $"CREATE VIEW v AS SELECT * FROM {Odd} ORDER BY y"
            );
        }

        byte[] before = File.ReadAllBytes(path);

        Near.Equal(Balanced.Effect, Balanced.EffectOf(path, "--table", "a \"b\" `c`"));
        Near.Equal(Balanced.Effect, Balanced.EffectOf(path, "--table", "V"));
        Near.Equal(Balanced.Effect, Balanced.EffectOf(path, "--query", "SELECT * FROM v -- all of it"));
        Assert.Contains(
            "There are: a \"b\" `c`, v.",
            Balanced.Run(path, "--table", "visits").Error,
            StringComparison.Ordinal
        );
        Assert.Equal(1, Balanced.Run(path, "--query", "DELETE FROM v").ExitCode);
        Assert.Equal(2, Balanced.Run(path).ExitCode);
        Assert.Equal(before, File.ReadAllBytes(path));
        Assert.Equal([path], Directory.GetFiles(folder.Root));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("unit,period,z,y\n", "no rows")]
    [InlineData("unit,period,fbs,y\n1,0,1,1\n", "Name one of its columns: unit, period, fbs, y.")]
    [InlineData("a,b\n1,2\n", "Name one of its columns: a, b.")]
    [InlineData("unit,period,z,y\n1,0,100,1\n1,1,SECRET,1\n1,2,120,1\n", "line 3")]
    [InlineData("unit,period,z,y\nSECRET,0,100,1\nb,0,120,1\nSECRET,0,120,1\n", "line 2 and line 4")]
    [InlineData("unit,period,z,y\n1,0,90,1\n1,1,105.5,1\n", "runs from 90 to 105.5")]
    public void Bad_data_exits_with_1_and_a_message(string content, string words)
    {
        ToolResult result = Balanced.Run(folder.Write("bad.csv", content));

        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Contains(words, result.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("SECRET", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        "--gamma 1.5 --kernel round",
        "--kernel must be one of triangular, uniform, epanechnikov, not 'round'.\n"
            + "--gamma must lie from 0 to 1, not 1.5."
    )]
    [InlineData("--format xml", "--format must be one of")]
    [InlineData("--bandwith 3", "See dynrd estimate --help.")]
    [InlineData("--table t", "is not one")]
    public void Bad_usage_exits_with_2(string options, string words)
    {
        ToolResult result = Balanced.Run(Balanced.File, options.Split(' '));

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(words, result.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_failed_check_exits_with_3_only_under_strict_and_still_prints_the_result()
    {
        string[] failing = ["--thresholds", "horizon.fail=0.01"];

        ToolResult strict = Balanced.Run(Balanced.File, [.. failing, "--strict"]);

        Assert.Equal(3, strict.ExitCode);
        Assert.Contains("6.0067", strict.Output, StringComparison.Ordinal);
        Assert.Matches("horizon +fail", Balanced.Run(Balanced.File, [.. failing, "--diagnostics"]).Succeeded().Output);
    }
}
