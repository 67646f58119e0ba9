using static DynRd.Pipeline.Tests.Studies.SmallStudy;

namespace DynRd.Pipeline.Tests.Studies.Shaping;

public sealed class ShapeStageTests
{
    [Fact]
    public void Sql_steps_start_afresh_whenever_they_or_their_tables_change()
    {
        string Steps(int times) =>
            Load
            + Script("BEGIN; CREATE TABLE IF NOT EXISTS clean AS SELECT * FROM visits; COMMIT;")
            + Script("UPDATE clean SET health = :times * health")
            + $"params = {{ times = {times} }}\n"
            + Estimate(table: "clean", more: "bandwidth = 8");
        using var study = new SmallStudy(Steps(1));
        double plain = study.Effect();
        study.Define(Steps(2));
        Near.Equal(2 * plain, study.Effect());
        study.Define(Steps(3));
        Near.Equal(3 * plain, study.Effect());

        study.Query("UPDATE clean SET health = 0");
        Near.Equal(3 * plain, study.Effect());
        Assert.Equal("0 2 0", study.Work());
        study.Query("UPDATE visits SET health = -health");
        Near.Equal(-3 * plain, study.Effect());
    }

    [Fact]
    public void A_table_kept_by_hand_survives_and_is_watched()
    {
        using var study = new SmallStudy(
            Load
                + Estimate(table: "clean")
                + Script(
                    """
                    CREATE TABLE IF NOT EXISTS withdrawn (patient INTEGER);
                    CREATE INDEX by_year ON visits (year);
                    CREATE TABLE clean AS SELECT * FROM visits WHERE patient NOT IN withdrawn;
                    """
                )
        );
        study.Run().Succeeded();
        study.Query("INSERT INTO withdrawn VALUES (1), (2)");
        Assert.Equal(
            198,
            study.Run("--format", "json").Json.GetProperty("estimates")[0].GetProperty("units").GetInt32()
        );
    }

    [Fact]
    public void A_table_that_the_steps_did_not_make_is_never_lost()
    {
        using var study = new SmallStudy(Load + Script("CREATE TABLE mine AS SELECT 1 AS x") + Estimate());
        study.Run().Succeeded();
        study.Query("DROP TABLE mine; CREATE TABLE mine (n INTEGER); INSERT INTO mine VALUES (7)");
        study.Define(Load + Script("ALTER TABLE mine RENAME TO theirs") + Estimate());
        Assert.Contains("drop or rename mine", study.Run().Error, StringComparison.Ordinal);
        study.Define(Load + Script("UPDATE mine SET n = n + 1") + Estimate());
        Assert.Contains("changes pile up", study.Run().Succeeded().Error, StringComparison.Ordinal);
        study.Run().Succeeded();
        Assert.Equal("8", study.Query("SELECT n FROM mine"));
    }

    [Theory]
    [InlineData("CREATE TABLE clean AS SELECT * FROM visits WHERE year <= strftime('%Y', 'now') + 100")]
    [InlineData("CREATE TABLE clean AS SELECT *, random() AS draw FROM visits")]
    [InlineData("CREATE TEMP VIEW clean AS SELECT * FROM visits")]
    [InlineData(
        "ATTACH ':memory:' AS other; CREATE TABLE other.t AS SELECT * FROM visits; "
            + "CREATE TABLE clean AS SELECT * FROM t; DETACH other"
    )]
    public void Sql_whose_result_no_hash_can_foresee_runs_every_time(string sql)
    {
        using var study = new SmallStudy(Load + Script(sql) + Estimate(table: "clean"));
        study.Run().Succeeded();
        study.Run().Succeeded();
        Assert.Equal("0 1 0", study.Work());
    }

    [Theory]
    [InlineData("UPDATE visits SET fbs = fbs * 18", "visits holds loaded files")]
    [InlineData("DELETE FROM Visits", "visits holds loaded files")]
    [InlineData("ALTER TABLE visits ADD COLUMN x", "visits holds loaded files")]
    [InlineData("DROP TABLE visits", "visits holds loaded files")]
    [InlineData("ROLLBACK", "ROLLBACK would undo")]
    [InlineData("SELECT nothing_here FROM visits", "no such column")]
    public void A_failed_step_undoes_all_the_steps(string sql, string reason)
    {
        using var study = new SmallStudy(
            Load + Script("CREATE TABLE first (x); COMMIT") + Script($"SELECT 1;\n{sql}") + Estimate()
        );
        ToolResult result = study.Run();
        Assert.Equal(1, result.ExitCode);
        Assert.Contains(
            $"study.toml line 12: In the statement at line 2 of its SQL: {reason}",
            result.Error,
            StringComparison.Ordinal
        );
        Assert.Equal(
            "0 2400",
            study.Query(
                "SELECT (SELECT count(*) FROM sqlite_schema WHERE name = 'first') || ' ' || count(*) FROM visits"
            )
        );
    }
}
