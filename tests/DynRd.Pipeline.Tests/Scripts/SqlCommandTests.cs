using System.Diagnostics;
using System.Text;
using DynRd.Pipeline.Scripts;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Tests.Scripts;

public sealed class SqlCommandTests : IDisposable
{
    private const string Endless =
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n";

    private readonly TempFolder folder = new();

    public SqlCommandTests() => Sql("CREATE TABLE t (a UNIQUE)", "--create").Succeeded();

    private string Clinic => folder.PathOf("clinic.db");

    private string Stored =>
        Sql("SELECT coalesce(group_concat(a), '') AS all_a FROM t", "--format", "json")
            .Json[0]
            .GetProperty("all_a")
            .GetString()!;

    [Theory]
    [InlineData("json", "[\n  {\"n\":1,\"x\":0.30000000000000004,\"t\":\"é\",\"b\":\"00FF\",\"z\":null}\n]\n")]
    [InlineData("csv", "n,x,t,b,z\n1,0.30000000000000004,é,00FF,\n")]
    [InlineData("table", " 1  0.30000000000000004  é   00FF\n")]
    [InlineData("markdown", "|  1 | 0.30000000000000004 | é  | 00FF |    |\n")]
    [InlineData("latex", " 1 & 0.30000000000000004 & é  & 00FF &    \\\\\n")]
    public void Every_kind_of_value_prints_in_every_format(string format, string expected) =>
        Assert.Contains(
            expected,
            Tool.Run("sql", ":memory:", "SELECT 1 n, 0.1 + 0.2 x, 'é' t, x'00ff' b, NULL z", "--format", format)
                .Succeeded()
                .Output,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("SELECT 1 a; INSERT INTO t VALUES (2) RETURNING a AS b", "csv", "a\n1\n\nb\n2\n")]
    [InlineData("SELECT 1 a; SELECT * FROM t", "json", "[\n  {\"a\":1}\n]\n[]\n")]
    [InlineData("DELETE FROM t", "json", "[]\n")]
    [InlineData("DELETE FROM t", "table", "")]
    public void Results_follow_one_another(string sql, string format, string expected) =>
        Assert.Equal(expected, Sql(sql, "--format", format).Succeeded().Output);

    [Theory]
    [InlineData(0)]
    [InlineData(100_000)]
    public void A_damaged_UTF16_script_is_not_told_to_name_its_encoding(int spacesBefore)
    {
        string start = "\uFEFFSELECT 1" + new string(' ', spacesBefore);
        byte[] halfOfAPair = [0x00, 0xD8];
        byte[] script = [.. Encoding.Unicode.GetBytes(start), .. halfOfAPair, .. Encoding.Unicode.GetBytes(";")];

        string error = Tool.RunWithInput(script, "sql", Clinic).Error;

        Assert.Equal(
            "error: standard input is not valid utf-16 text, or is cut short. Save it again as UTF-8.",
            error.TrimEnd()
        );
    }

    [Fact]
    public void Scripts_come_from_files_and_standard_input()
    {
        const string Script = "-- a comment; with a semicolon\r\nSELECT 'é;' AS a /* unfinished";
        File.WriteAllText(folder.PathOf("wide.sql"), Script, Encoding.Unicode);
        ToolResult[] runs =
        [
            Sql(folder.Write("my script.sql", "\uFEFF" + Script), "--format", "json"),
            Sql(folder.PathOf("wide.sql"), "--format", "json"),
            Sql(Script, "--format", "json"),
            Tool.RunWithInput(Script, "sql", Clinic, "-", "--format", "json"),
            Tool.RunWithInput(Script, "sql", Clinic, "--format", "json"),
        ];
        Assert.All(runs, run => Assert.Equal("é;", run.Json[0].GetProperty("a").GetString()));
        Assert.Contains(
            "not UTF-8",
            Tool.RunWithInput([.. "SELECT '"u8, 0xE9, .. "'"u8], "sql", Clinic).Error,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("110", "110")]
    [InlineData("-0.5", "-0.5")]
    [InlineData("1e2", "100.0")]
    [InlineData("007", "'007'")]
    [InlineData("'110'", "'110'")]
    [InlineData("1,5", "'1,5'")]
    [InlineData("", "''")]
    [InlineData("12345678901234567890", "'12345678901234567890'")]
    [InlineData("a='; DROP TABLE t", "'a=''; DROP TABLE t'")]
    public void Parameters_are_numbers_only_when_plainly_so(string value, string quoted) =>
        Assert.Equal(
            quoted,
            Sql(
                "SELECT quote(:v) AS v WHERE @v IS $v AND :w",
                "--param",
                $"v={value}",
                "--param",
                ":w=1",
                "--format",
                "json"
            )
                .Json[0]
                .GetProperty("v")
                .GetString()
        );

    [Theory]
    [InlineData(
        "INSERT INTO t VALUES (1);\n/* é\n */ SELECT 'a\nb',\n  nope FROM t",
        "line 5 of the SQL: no such column: nope. Nothing was changed.",
        ""
    )]
    [InlineData(
        "INSERT INTO t VALUES (1);\n\nINSERT OR FAIL INTO t\nVALUES (2), (1)",
        "line 3 of the SQL: UNIQUE constraint failed",
        ""
    )]
    [InlineData("INSERT INTO t VALUES (1);\nINSERT OR ROLLBACK INTO t VALUES (1)", "Nothing was changed.", "")]
    [InlineData(
        "INSERT INTO t VALUES (1), (NULL);\nSELECT dynrd_kernel(a, 1) FROM t ORDER BY rowid",
        "line 2 of the SQL: dynrd_kernel: distance",
        ""
    )]
    [InlineData(
        "BEGIN; INSERT INTO t VALUES (1); COMMIT;\nINSERT INTO t VALUES (2);\nnonsense",
        "committed by line 1 is kept",
        "1"
    )]
    [InlineData(
        "INSERT INTO t VALUES (1);\nBEGIN;\nINSERT INTO t VALUES (2);",
        "line 2 of the SQL: the transaction that begins here is never committed",
        "1"
    )]
    [InlineData("PRAGMA foreign_keys = ON; INSERT INTO t VALUES (1); SELECT :cutoff", "--param cutoff=VALUE", "")]
    [InlineData(
        "CREATE TABLE c (a REFERENCES t (a) DEFERRABLE INITIALLY DEFERRED); "
            + "INSERT INTO t VALUES (1); INSERT INTO c VALUES (2)",
        "FOREIGN KEY",
        ""
    )]
    [InlineData("SELECT ?", "parameters need names", "")]
    [InlineData("SELECT \"misspelt\" FROM t", "no such column", "")]
    [InlineData(".mode csv", "sqlite3 shell", "")]
    [InlineData("; -- nothing", "no statement", "")]
    [InlineData("missing.sql", "no file at missing.sql", "")]
    public void A_failure_gives_its_line_and_leaves_no_half_of_a_transaction(string sql, string message, string stored)
    {
        ToolResult result = Sql(sql);
        Assert.Equal(1, result.ExitCode);
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
        Assert.Equal(stored, Stored);
    }

    [Theory]
    [InlineData("INSERT INTO t VALUES (1); BEGIN; INSERT INTO t VALUES (2); ROLLBACK; INSERT INTO t VALUES (3)", "1,3")]
    [InlineData("INSERT INTO t VALUES (1); SAVEPOINT s; INSERT INTO t VALUES (2); ROLLBACK TO s; RELEASE s", "1")]
    [InlineData(
        "INSERT INTO t VALUES (1); /* tidy */ vacuum; PRAGMA main.journal_mode = DELETE; INSERT INTO t VALUES (2)",
        "1,2"
    )]
    [InlineData(
        "INSERT INTO t VALUES (7); PRAGMA \"foreign_keys\"=OFF; INSERT INTO t SELECT * FROM pragma_foreign_keys",
        "0,7"
    )]
    [InlineData("ATTACH ':memory:' AS m; CREATE TABLE m.u AS SELECT 4; INSERT INTO t SELECT * FROM u; DETACH m", "4")]
    [InlineData(
        "CREATE TRIGGER more AFTER INSERT ON t WHEN new.a = 1 BEGIN INSERT INTO t VALUES (2); END; "
            + "INSERT INTO t VALUES (1)",
        "1,2"
    )]
    public void A_script_that_succeeds_does_what_it_would_in_the_shell(string sql, string stored)
    {
        Sql(sql).Succeeded();
        Assert.Equal(stored, string.Join(',', Stored.Split(',').Order()));
    }

    [Fact]
    public void Read_only_allows_temporary_tables_and_nothing_else()
    {
        Sql("CREATE TEMP TABLE scratch AS SELECT * FROM t", "--read-only").Succeeded();
        Assert.Contains(
            "Leave out --read-only",
            Sql("INSERT INTO t VALUES (1)", "--read-only").Error,
            StringComparison.Ordinal
        );
        Assert.Equal("", Stored);
    }

    [Fact]
    public void A_missing_database_is_made_only_when_asked_for()
    {
        ToolResult result = Tool.Run("sql", folder.PathOf("typo.db"), "SELECT 1");
        Assert.Contains("--create", result.Error, StringComparison.Ordinal);
        Assert.Equal((1, false), (result.ExitCode, File.Exists(folder.PathOf("typo.db"))));
    }

    [Theory]
    [InlineData("--readonly")]
    [InlineData("SELECT 1", "--read-only", "--create")]
    [InlineData("SELECT 1", "--param", "cutoff")]
    [InlineData("SELECT 1", "--param", "a=1", "--param", "a=2")]
    [InlineData("SELECT 1", "--format", "xml")]
    public void Bad_usage_exits_with_2(params string[] arguments) => Assert.Equal(2, Sql(arguments).ExitCode);

    [Fact]
    public void A_missing_parameter_is_asked_for_in_each_hosts_own_way()
    {
        using SqliteConnection db = Database.OpenAsItIs(Clinic);

        DynRdException fault = Assert.Throws<DynRdException>(() =>
            Run(db, "SELECT :since", ScriptParameters.Parse([]), TestContext.Current.CancellationToken)
        );

        Assert.EndsWith("as in --param since=VALUE.", fault.Explanation.For(Host.CommandLine));
        Assert.EndsWith("as in `params = { since = VALUE }`.", fault.Explanation.For(Host.Study));
    }

    [Fact]
    public void The_runner_binds_typed_values_and_runs_unread_statements_to_their_end()
    {
        using (SqliteConnection db = Database.OpenAsItIs(Clinic))
        {
            var values = new ScriptParameters(new Dictionary<string, object?> { ["yes"] = true, ["none"] = null });
            Run(
                db,
                "INSERT INTO t VALUES (:yes), (coalesce(:none, 2)) RETURNING a",
                values,
                TestContext.Current.CancellationToken
            );
            Assert.Throws<DynRdException>(() =>
                Run(
                    db,
                    "DELETE FROM t; SELECT dynrd_kernel(1, column1) FROM (VALUES (1), (0))",
                    values,
                    TestContext.Current.CancellationToken
                )
            );
        }

        Assert.Equal("1,2", Stored);
    }

    [Fact]
    public void Waiting_for_another_writer_ends_with_its_lock_or_on_cancelling()
    {
        using SqliteConnection writer = Database.OpenAsItIs(Clinic);
        using SqliteConnection db = Database.OpenAsItIs(Clinic);
        writer.Run("BEGIN IMMEDIATE");
        using var stop = new CancellationTokenSource(100);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Run(db, "INSERT INTO t VALUES (1)", ScriptParameters.Parse([]), stop.Token)
        );

        using var release = new Timer(_ => writer.Run("COMMIT"), null, 100, Timeout.Infinite);
        Run(db, "INSERT INTO t VALUES (2)", ScriptParameters.Parse([]), TestContext.Current.CancellationToken);
        Assert.Equal("2", Stored);
    }

    [Fact]
    public void Ctrl_C_interrupts_a_query_and_undoes_the_script()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs signals.");
        using Process tool = Process.Start(
            Tool.Process("sql", Clinic, $"INSERT INTO t VALUES (1) RETURNING a; {Endless}")
        )!;
        tool.StandardOutput.ReadLine();
        Thread.Sleep(200);

        // A shell's background job ignores SIGINT; the tool treats the two signals alike.
        Process.Start("sh", ["-c", $"kill -TERM {tool.Id}"]).Dispose();
        if (!tool.WaitForExit(TimeSpan.FromSeconds(30)))
            tool.Kill();
        tool.WaitForExit();
        Assert.Equal((130, ""), (tool.ExitCode, Stored));
    }

    public void Dispose() => folder.Dispose();

    private static void Run(
        SqliteConnection db,
        string sql,
        ScriptParameters parameters,
        CancellationToken cancellation
    ) => ScriptRunner.Run(db, new("the test", sql), parameters, show: _ => { }, cancellation);

    private ToolResult Sql(params string[] arguments) => Tool.Run(["sql", Clinic, .. arguments]);
}
