using Dapper;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Panels;

/// <summary>Finds readings and treatments by any of their codes.</summary>
internal static class CodeFilter
{
    public static string Sql(IReadOnlyList<string> codes) =>
        $"(code IN ({string.Join(", ", codes.Select(SqlText.Literal))})"
        + string.Concat(codes.Select(code => $" OR instr(' ' || other_codes || ' ', {SqlText.Literal($" {code} ")})"))
        + ")";

    /// <summary>Refuses a code that matches nothing: a slip in one code of several would otherwise thin the panel unseen.</summary>
    public static void Require(SqliteConnection database, string table, IReadOnlyList<string> codes, string flag)
    {
        bool Occurs(string code) =>
            database.ExecuteScalar<bool>($"SELECT EXISTS (SELECT 1 FROM {table} WHERE {Sql([code])})");
        if (codes.FirstOrDefault(code => !Occurs(code)) is not { } absent)
            return;
        string[] commonest =
        [
            .. HealthTables
                .CommonestCodes(database, table, 8)
                .Select(code => code.Label is null ? code.Code : $"{code.Code} ({code.Label})"),
        ];
        throw new DynRdException(
            commonest.Length == 0
                ? $"{flag} is {absent}, but the table {table} is empty. Load the files that hold them with dynrd load."
                : $"No {table} have the code {absent}, given as {flag}."
                    + $"{Names.Suggestion(absent, database.Query<string>($"SELECT DISTINCT code FROM {table}"))} "
                    + $"The commonest codes are {string.Join("; ", commonest)}."
        );
    }
}
