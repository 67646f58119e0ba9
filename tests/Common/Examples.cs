using System.Text.RegularExpressions;

namespace DynRd.Tests;

/// <summary>
/// One of the two simulated reference panels, as the step-by-step script of docs/sql.md wants it, with its result in
/// tests/Fixtures/expected.json. That is no published result: an independent implementation of the method gave it.
/// </summary>
/// <param name="Name">The fixture.</param>
/// <param name="Columns">The panel's columns, from a table <c>visits</c> that holds the file.</param>
/// <param name="Options">The options of the expected result, as JSON of plain values.</param>
/// <param name="Estimate">The expected estimate.</param>
/// <param name="StdError">Its standard error.</param>
internal sealed record WorkedPanel(string Name, string Columns, string Options, double Estimate, double StdError)
{
    public const string Balanced = "balanced";
    public const string Ragged = "ragged";

    public string File => TestFiles.InRepository($"tests/Fixtures/{Name}.csv");

    /// <summary>
    /// Fills the tables <c>direct</c> by dynrd_estimate and <c>result</c> by the page's steps, at the same bandwidth.
    /// </summary>
    public string Script =>
        $"""
            CREATE TEMP TABLE direct AS SELECT * FROM dynrd_estimate('visits', '{Options}');
            CREATE TEMP TABLE settings AS SELECT 110 AS cutoff, gamma, bandwidth FROM direct;
            CREATE TEMP VIEW panel AS SELECT {Columns} FROM visits;
            {Examples.Of("sql.md", "sql").Single(block => block.StartsWith("-- 1.", StringComparison.Ordinal))}
            """;

    public static WorkedPanel Named(string name) =>
        name == Balanced
            ? new(
                name,
                "unit, period, z AS running, y AS outcome, z >= 110 AS treatment",
                """{"running": "z", "outcome": "y", "cutoff": 110, "gamma": 0.8}""",
                6.00666910785,
                2.49913938436
            )
            : new(
                name,
                "patient AS unit, year - min(year) OVER (PARTITION BY patient) AS period, nullif(fbs, '') AS running, "
                    + "health AS outcome, counselled AS treatment",
                """
                {"unit": "patient", "period": "year", "running": "fbs", "outcome": "health", "treatment": "counselled",
                 "cutoff": 110, "gamma": 0.9}
                """,
                28.9834489824,
                19.9388488974
            );
}

/// <summary>The fenced blocks of the docs.</summary>
internal static class Examples
{
    public static IEnumerable<(string Language, string Text)> Of(string page) =>
        Regex
            .Matches(
                File.ReadAllText(TestFiles.InRepository($"docs/{page}")),
                "^```([a-z]+)\n(.*?)^```",
                RegexOptions.Singleline | RegexOptions.Multiline
            )
            .Select(block => (block.Groups[1].Value, block.Groups[2].Value));

    public static IEnumerable<string> Of(string page, string language) =>
        Of(page).Where(block => block.Language == language).Select(block => block.Text);
}
