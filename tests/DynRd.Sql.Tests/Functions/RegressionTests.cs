using CsCheck;

namespace DynRd.Sql.Tests.Functions;

public sealed class RegressionTests
{
    /// <summary>Forty periods, more than there is room for at first, and an exact jump of 3 over 0.5.</summary>
    internal const string Exact = """
        CREATE TABLE t AS
        WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n LIMIT 3000),
             r AS (SELECT i, i / 40 AS unit, 2000 + i % 40 AS period, 1 + i % 7 AS w,
                          (i * 37 % 101 - 50) / 8.0 AS x FROM n)
        SELECT *, x >= 0 AS d, 1e9 + period * period + 3 * (x >= 0) + 2 * x AS y, 0.5 * (x >= 0) AS a FROM r;
        """;

    private const string Row = "period, w, y, a, d, x";
    private const string Fit = $"(SELECT dynrd_moments({Row}) FROM t)";

    [Fact]
    public void Solving_recovers_an_exact_fit_beside_a_large_level()
    {
        using var db = new Db(Exact);
        double Solved(string path) => db.Number($"SELECT dynrd_solve({Fit}) ->> '$.{path}'");
        Near.Equal(6, Solved("estimate"));
        Near.Equal(3, Solved("outcome_jump"));
        Near.Equal(0.5, Solved("treatment_jump"));
        Near.Equal(2, Solved("outcome_coefficients[1]"));
        Near.Equal(0, Solved("treatment_coefficients[1]"));
        Assert.Equal((3000, 42), (Solved("rows_in_window"), Solved("parameters")));
    }

    [Fact]
    public void Merging_any_split_of_the_rows_gives_the_same_fit()
    {
        using var db = new Db(Exact + "UPDATE t SET y = y + i * i % 13, w = w * (i % 5 > 0)");
        double whole = db.Number($"SELECT dynrd_solve({Fit}) ->> 'estimate'");
        const string Merged = $"""
            SELECT dynrd_solve(dynrd_merge(m)) ->> 'estimate'
            FROM (SELECT dynrd_moments({Row}) AS m FROM t GROUP BY i / $1 % $2)
            """;
        void Check((int RowsInRun, int Parts) split) =>
            Near.Equal(whole, db.Number(Merged, split.RowsInRun, split.Parts));

        Gen.Select(Gen.Int[1, 300], Gen.Int[1, 50]).SampleSeeded(Check, count: 25);
    }

    [Theory]
    [InlineData("cr0", "period")]
    [InlineData("cr2", "period")]
    [InlineData("cr3", "period")]
    [InlineData("cr3", "0")]
    public void Influences_give_the_estimators_variances(string vcov, string period)
    {
        string options =
            $$"""{"vcov": "{{vcov}}", "no_period_effects": {{period == "0"}}, {{Db.Options[1..]}}""".ToLowerInvariant();
        using var db = Db.WithVisits(
            (WorkedPanel.Named(WorkedPanel.Balanced) with { Options = options })
                .Script.Replace("'cr3'", $"'{vcov}'", StringComparison.Ordinal)
                .Replace("period, weight", $"{period}, weight", StringComparison.Ordinal)
        );
        object?[] direct = db.Rows("SELECT std_error, v_yy, v_aa, v_ya, units_in_window + 0.0 FROM direct")[0];
        object?[] steps = db.Rows(
            """
            SELECT (SELECT std_error FROM result), sum(y * y), sum(a * a), sum(y * a), count(y) + 0.0
            FROM (SELECT influence ->> 'outcome_jump' AS y, influence ->> 'treatment_jump' AS a FROM influences)
            """
        )[0];
        Assert.All(direct.Zip(steps), pair => Near.Equal(Assert.IsType<double>(pair.First), (double?)pair.Second));
    }

    [Theory]
    [InlineData($"dynrd_moments({Row}) FROM t WHERE 0")]
    [InlineData("dynrd_moments(period, 0, y, a, d) FROM t")]
    [InlineData("dynrd_merge(NULL) FROM t")]
    [InlineData("dynrd_solve(NULL)")]
    [InlineData($"dynrd_influence({Fit}, 'cr3', {Row}) FROM t WHERE 0")]
    [InlineData($"dynrd_influence({Fit}, 'cr3', period, 0, y, a, d, x) FROM t")]
    [InlineData("dynrd_solve(dynrd_moments(period, w, y, 1, d, x)) ->> 'estimate' FROM t")]
    public void What_is_undefined_is_null(string query)
    {
        using var db = new Db(Exact);
        Assert.Null(db.One("SELECT " + query));
    }

    [Theory]
    [InlineData("dynrd_moments()", "dynrd_moments: it needs the arguments (period, weight")]
    [InlineData("dynrd_moments(period, w, y, a)", "dynrd_moments: it needs the arguments (period, weight")]
    [InlineData("dynrd_moments('Q1', w, y, a, d)", "dynrd_moments: period must be a number, not text")]
    [InlineData("dynrd_moments(period, -w, y, a, d)", "dynrd_moments: weight cannot be negative")]
    [InlineData(
        "dynrd_moments(period, w, iif(i = 2000, NULL, y), a, d)",
        "dynrd_moments: outcome must be a number, not NULL"
    )]
    [InlineData("dynrd_moments(period, w, y, a, d, 9e999)", "dynrd_moments: regressor 2 is infinite")]
    [InlineData("dynrd_moments(period, w, x * 1e200, a, d)", "dynrd_moments: The sums overflowed")]
    [InlineData(
        "dynrd_solve(dynrd_moments(period, w, y, a, 1, x))",
        "dynrd_solve: moments cannot be solved: regressor 1 is collinear"
    )]
    [InlineData(
        "dynrd_solve(dynrd_moments(period, w, y, a, d, 2 * d + period))",
        "dynrd_solve: moments cannot be solved: regressor 2"
    )]
    [InlineData("dynrd_solve('DYNM')", "dynrd_solve: moments must be a blob from dynrd_moments, not text")]
    [InlineData("dynrd_solve(x'')", "dynrd_solve: moments must be a blob from dynrd_moments or")]
    [InlineData("dynrd_merge(1)", "dynrd_merge: moments must be a blob")]
    [InlineData(
        $"dynrd_merge(iif(i, {Fit}, (SELECT dynrd_moments(1, 1, 1, 1, 1))))",
        "dynrd_merge: moments has 2 regressors where the others have 1"
    )]
    [InlineData("dynrd_influence()", "dynrd_influence: it needs the arguments (moments, vcov, period")]
    [InlineData(
        $"dynrd_influence(NULL, 'cr0', {Row})",
        "dynrd_influence: moments must be a blob from dynrd_moments, not NULL"
    )]
    [InlineData($"dynrd_influence({Fit}, 'hc3', {Row})", "dynrd_influence: vcov must be one of")]
    [InlineData($"dynrd_influence({Fit}, 'cr1', {Row})", "dynrd_influence: vcov cr1 needs")]
    [InlineData(
        $"dynrd_influence({Fit}, 'cr0', {Row}, x)",
        "dynrd_influence: moments has 2 regressors where this call has 3"
    )]
    [InlineData($"dynrd_influence({Fit}, 'cr0', -period, w, y, a, d, x)", "dynrd_influence: period does not match")]
    [InlineData($"dynrd_influence({Fit}, 'cr0', period, 1e6, y, a, d, x)", "dynrd_influence: weight does not match")]
    [InlineData(
        $"dynrd_influence({Fit}, 'cr3', period, w, y, a, d, x + 1e200)",
        "dynrd_influence: regressor 2 does not match"
    )]
    [InlineData($"dynrd_influence({Fit}, 'cr3', {Row})", "dynrd_influence: period repeats within a unit")]
    [InlineData(
        $"dynrd_influence({Fit}, iif(i, 'cr0', 'cr2'), {Row})",
        "dynrd_influence: moments and vcov must be the same"
    )]
    [InlineData(
        $"dynrd_influence(iif(i, {Fit}, (SELECT dynrd_moments(period, w, y + d, a, d, x) FROM t)), 'cr0', {Row})",
        "dynrd_influence: moments and vcov"
    )]
    public void Bad_arguments_are_named(string call, string message)
    {
        using var db = new Db(Exact);
        Assert.StartsWith(message, db.Error($"SELECT {call} FROM t"), StringComparison.Ordinal);
    }
}
