using System.Text.Json;
using DynRd.Sql.Native;
using DynRd.Sql.Tests.Functions;

namespace DynRd.Sql.Tests.Hosts;

public sealed class EstimateFunctionTests
{
    private const string Call = $"dynrd_estimate('visits', '{Db.Options}')";

    private static readonly double Expected = WorkedPanel.Named(WorkedPanel.Balanced).Estimate;

    [Fact]
    public void It_gives_the_expected_estimate_and_writes_nothing()
    {
        using var db = Db.WithVisits("PRAGMA query_only = ON");
        object?[] row = Assert.Single(
            db.Rows($"SELECT estimate, rows_in_window, method, warnings, diagnostics, lags, subgroup_test FROM {Call}")
        );
        Near.Equal(Expected, (double?)row[0]);
        Assert.Equal([3453L, "dynamic", "[]", null, null, null], row[1..]);
    }

    [Fact]
    public void Warnings_checks_lags_and_the_subgroup_test_come_with_their_rows()
    {
        using var db = Db.WithVisits(
            "ALTER TABLE visits ADD site; UPDATE visits SET site = unit % 2, y = iif(unit = 0 AND period = 11, NULL, y)"
        );
        string call = With("'gamma', json('[0.5, 0.8]'), 'by', 'site', 'lags', 2, 'diagnostics', true");
        db.Run($"CREATE TABLE e AS SELECT * FROM {call}");
        Assert.Equal(
            6,
            db.Number(
                "SELECT count(*) FROM e WHERE warnings -> 0 ->> 'message' IS NOT NULL AND lags -> 2 ->> 'lag' = 2"
            )
        );
        Assert.Equal(
            2,
            db.Number("SELECT count(*) FROM e WHERE subgroup IS NULL AND subgroup_test ->> 'gamma' = gamma")
        );
        Assert.Equal(2, db.Number("SELECT count(subgroup_test) FROM e"));
        const string DensityChecks = """
            SELECT gamma FROM e, json_each(diagnostics) WHERE value ->> 'name' = 'density' AND value ->> 'gamma' = gamma
            """;
        Assert.Equal([0.5, 0.8], db.Column(DensityChecks));
        Assert.Equal(
            1,
            db.Number($"SELECT count(diagnostics) FROM {With("'method', 'recursive', 'diagnostics', true")}")
        );
    }

    [Fact]
    public void Strict_turns_a_failed_check_into_an_error()
    {
        using var db = Db.WithVisits("UPDATE visits SET z = z + 2 WHERE z BETWEEN 108 AND 110 AND unit % 4 > 0");
        Assert.Contains(
            "the density check failed",
            db.Error($"SELECT * FROM {With("'strict', true, 'bandwidth', 8")}"),
            StringComparison.Ordinal
        );
        Assert.Equal(1, db.Number($"SELECT count(*) FROM {With("'diagnostics', true, 'bandwidth', 8")}"));
    }

    [Fact]
    public void Quotes_in_names_are_only_text()
    {
        using var db = Db.WithVisits(
            """"CREATE TABLE "a'b""c`; --" AS SELECT unit, period, z AS "z""`]", y AS "y'" FROM visits""""
        );
        Near.Equal(
            Expected,
            db.Number(
                "SELECT estimate FROM dynrd_estimate($1, $2)",
                "a'b\"c`; --",
                """{"running": "z\"`]", "outcome": "y'", "cutoff": 110, "gamma": 0.8}"""
            )
        );
    }

    [Fact]
    public void Arguments_can_come_from_a_join()
    {
        using var db = Db.WithVisits("CREATE TABLE widths (h); INSERT INTO widths VALUES (5.0), (9.0)");
        Assert.Equal([5.0, 9.0], db.Column($"SELECT bandwidth FROM {With("'bandwidth', h")}, widths ORDER BY 1"));
    }

    [Fact]
    public void Stored_views_cannot_call_it_and_a_temporary_one_cannot_call_itself()
    {
        using var db = Db.WithVisits(
            $"""
            CREATE VIEW stored AS SELECT * FROM {Call};
            CREATE TEMP VIEW passing AS SELECT * FROM {Call};
            CREATE TEMP VIEW loop AS
            SELECT 1 AS unit, 1 AS period, gamma AS z, estimate AS y FROM dynrd_estimate('loop', '{Db.Options}');
            """
        );
        Assert.Contains("unsafe use", db.Error("SELECT * FROM stored"), StringComparison.Ordinal);
        Assert.Contains(
            "source cannot be a view that itself calls dynrd_estimate",
            db.Error("SELECT * FROM loop"),
            StringComparison.Ordinal
        );
        Near.Equal(Expected, db.Number("SELECT estimate FROM passing"));
    }

    [Fact]
    public void An_interrupt_reaches_the_work_in_the_scratch_databases()
    {
        using var db = Db.WithVisits(
            """
            CREATE TEMP VIEW watched AS
            SELECT * FROM visits UNION ALL SELECT * FROM visits WHERE rowid = 1 AND all_read()
            """
        );
        using var stop = new CancellationTokenSource();
        db.Connection.CreateFunction("all_read", () =>
        {
            stop.CancelAfter(100);
            return false;
        });

        // Many seconds of work. Were it finished, the interrupt would be SQLite's own, without the function's name.
        string gammas = JsonSerializer.Serialize(Enumerable.Range(0, 100).Select(g => 0.9 + g / 1000.0));
        string slow = With($"'gamma', json('{gammas}'), 'lags', 1000, 'diagnostics', true, 'history', true")
            .Replace("visits", "watched", StringComparison.Ordinal);
        SqliteFault fault;
        using (Connection.Of(db.Connection).InterruptOn(stop.Token))
            fault = Assert.Throws<SqliteFault>(() => db.Run($"SELECT * FROM {slow}"));
        Assert.Equal((SqliteFault.Interrupted, "dynrd_estimate: interrupted"), (fault.Code, fault.Message));
        Near.Equal(Expected, db.Number($"SELECT estimate FROM {Call}"));
    }

    [Theory]
    [InlineData("'t'", "it needs the arguments (source, options)")]
    [InlineData($"NULL, '{Db.Options}'", "source must be text, not NULL")]
    [InlineData("'t', 110", "options must be text, not a number")]
    [InlineData($"'missing', '{Db.Options}'", "There is no table or view named 'missing'")]
    [InlineData("'t', '{cutoff: 110}'", "options are not valid JSON")]
    [InlineData("""'t', '{"cutoff": 110, "gama": 0.8}'""", "in options, gama is not an option. Did you mean gamma?")]
    [InlineData("""'t', '{"cutoff": 110, "gamma": 2}'""", "in options, gamma must lie from 0 to 1")]
    [InlineData("""'t', '{"cutoff": 110, "gamma": 1}'""", "There is no column 'running'")]
    [InlineData($"'t', '{Db.Options}'", "In t at rowid 1, column y holds text")]
    public void Bad_arguments_are_named(string arguments, string message)
    {
        using var db = new Db("CREATE TABLE t AS SELECT 1 AS unit, 1 AS period, 100 AS z, 'high' AS y");
        Assert.StartsWith(
            $"dynrd_estimate: {message}",
            db.Error($"SELECT * FROM dynrd_estimate({arguments})"),
            StringComparison.Ordinal
        );
    }

    private static string With(string pairs) =>
        $"dynrd_estimate('visits', json_patch('{Db.Options}', json_object({pairs})))";
}
