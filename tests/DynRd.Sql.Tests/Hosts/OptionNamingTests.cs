using DynRd.Sql.Tests.Functions;
using DynRd.Statistics;

namespace DynRd.Sql.Tests.Hosts;

/// <summary>The same trouble is told in the words of dynrd_estimate or of EstimateTable, whichever met it.</summary>
public sealed class OptionNamingTests
{
    // A treatment that the cutoff has no bearing on.
    private const string UnrelatedTreatment = "ALTER TABLE visits ADD a; UPDATE visits SET a = unit % 2";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("UPDATE visits SET y = NULL WHERE period = 3", "{}", "\"gaps\": \"weight\"", "Gaps = Gaps.Weight")]
    [InlineData("UPDATE visits SET period = 0 WHERE period = 1", "{}", "a column to \"unit\"", "a column to Unit")]
    [InlineData("UPDATE visits SET period = (2000 + period) || '-01-01'", "{}", "with \"every\"", "with Every")]
    [InlineData("", """{"cutoff": 500}""", "Give a \"cutoff\"", "Give a Cutoff")]
    [InlineData("", """{"bandwidth": 0.0001}""", "wider \"bandwidth\"", "wider Bandwidth")]
    public void An_error_names_options_as_its_host_does(string setup, string changes, string inSql, string inDotNet)
    {
        using var db = Db.WithVisits(setup);
        string json = OptionsWith(db, changes);

        AssertSays(inSql, db.Error($"SELECT * FROM dynrd_estimate('visits', '{json}')"));
        AssertSays(inDotNet, Assert.ThrowsAny<DynRdException>(() => EstimateTable(db, json)).Message);
    }

    [Theory]
    [InlineData("UPDATE visits SET period = 2 * period", "{}", "period-step", "with \"every\"", "with Every")]
    [InlineData(
        UnrelatedTreatment,
        """{"treatment": "a", "bandwidth": 8}""",
        "weak-treatment-jump",
        "\"interval\": \"weak-ratio\"",
        "Interval = Interval.WeakRatio"
    )]
    [InlineData(
        "ALTER TABLE visits ADD after; UPDATE visits SET after = (z >= 110) + unit % 7",
        """{"covariates": "after"}""",
        "covariate-jump",
        "\"diagnostics\": true",
        "Diagnostics = true"
    )]
    // Only the tool reads files, so neither is told of its option for missing values.
    [InlineData(
        "UPDATE visits SET y = 9999 WHERE unit = 5",
        "{}",
        "missing-value-code",
        "unknown, make them NULL",
        "unknown, make them NULL"
    )]
    public void A_note_names_options_as_its_host_does(
        string setup,
        string changes,
        string code,
        string inSql,
        string inDotNet
    )
    {
        const string NoteWithCode = """
            SELECT value ->> 'message' FROM dynrd_estimate('visits', $1), json_each(warnings)
            WHERE value ->> 'code' = $2
            """;
        using var db = Db.WithVisits(setup);
        string json = OptionsWith(db, changes);

        AssertSays(inSql, db.One(NoteWithCode, json, code));
        AssertSays(inDotNet, Assert.Single(EstimateTable(db, json).Warnings, note => note.Code == code).Message);
    }

    [Fact]
    public void A_failed_check_names_options_as_its_host_does()
    {
        const string FailedCheck = """
            SELECT value ->> 'message' FROM dynrd_estimate('visits', $1), json_each(diagnostics)
            WHERE value ->> 'name' = 'treatment-jump' AND value ->> 'status' = 'fail'
            """;
        using var db = Db.WithVisits(UnrelatedTreatment);
        string json = OptionsWith(db, """{"treatment": "a", "bandwidth": 8, "diagnostics": true}""");

        Diagnostic check = Assert.Single(EstimateTable(db, json).Diagnostics, each => each.Name == "treatment-jump");

        Assert.Equal(DiagnosticStatus.Fail, check.Status);
        AssertSays("use Interval = Interval.WeakRatio", check.Message);
        AssertSays("use \"interval\": \"weak-ratio\"", db.One(FailedCheck, json));
    }

    [Fact]
    public void Under_strict_SQL_gets_the_checks_advice_and_the_way_round_it_as_JSON()
    {
        using var db = Db.WithVisits(UnrelatedTreatment);
        string json = OptionsWith(db, """{"treatment": "a", "bandwidth": 8, "strict": true}""");

        string error = db.Error($"SELECT * FROM dynrd_estimate('visits', '{json}')");

        AssertSays("the treatment-jump check failed", error);
        AssertSays("use \"interval\": \"weak-ratio\"", error);
        AssertSays("set \"diagnostics\": true in place of \"strict\".", error);
    }

    [Fact]
    public void Wrong_options_are_named_as_their_host_does()
    {
        using var db = Db.WithVisits();
        string json = OptionsWith(db, """{"gamma": 2, "level": 7}""");
        EstimateOptions options = OptionsJson.Read(Db.Options) with { Gamma = [2], Level = 7 };

        string inSql = db.Error($"SELECT * FROM dynrd_estimate('visits', '{json}')");
        var inDotNet = Assert.Throws<OptionsException>(() =>
            db.Connection.EstimateTable("visits", options, progress: null, Token)
        );

        AssertSays("in options, gamma must", inSql);
        AssertSays(". level must", inSql);
        Assert.Collection(
            inDotNet.Errors,
            first => AssertSays("Gamma must", first),
            second => AssertSays("Level must", second)
        );
    }

    private static string OptionsWith(Db db, string changes) =>
        Assert.IsType<string>(db.One("SELECT json_patch($1, $2)", Db.Options, changes));

    private static AnalysisResult EstimateTable(Db db, string json) =>
        db.Connection.EstimateTable("visits", OptionsJson.Read(json), progress: null, Token);

    /// <summary>The message has the words, and nothing of a flag or of a study's key.</summary>
    private static void AssertSays(string words, object? message)
    {
        string text = Assert.IsType<string>(message);
        Assert.Contains(words, text, StringComparison.Ordinal);
        Assert.DoesNotMatch("--|`", text);
    }
}
