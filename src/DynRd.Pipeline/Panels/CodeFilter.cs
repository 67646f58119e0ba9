using Dapper;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Panels;

/// <summary>Finds readings and treatments by any of their codes.</summary>
internal static class CodeFilter
{
    private const int CodesToSuggest = 8;

    /// <summary>The condition that a record has one of the codes, as its own or among its other codes.</summary>
    public static string Sql(IReadOnlyList<string> codes)
    {
        static string AmongOthers(string code) => $"instr(' ' || other_codes || ' ', {SqlText.Literal($" {code} ")})";

        string asItsOwn = $"code IN ({string.Join(", ", codes.Select(SqlText.Literal))})";
        return $"({string.Join(" OR ", codes.Select(AmongOthers).Prepend(asItsOwn))})";
    }

    /// <summary>Refuses a code that matches nothing, since a slip in one of several would thin the panel.</summary>
    /// <exception cref="DynRdException">No record in the table has one of the codes.</exception>
    public static void Require(SqliteConnection database, string table, IReadOnlyList<string> codes, string optionKey)
    {
        foreach (string code in codes)
        {
            bool occurs = database.ExecuteScalar<bool>($"SELECT EXISTS (SELECT 1 FROM {table} WHERE {Sql([code])})");
            if (!occurs)
                throw new DynRdException(NotFound(database, table, code, optionKey));
        }
    }

    private static Message NotFound(SqliteConnection database, string table, string code, string optionKey)
    {
        IReadOnlyList<CodeCount> commonest = HealthTables.CommonestCodes(database, table, CodesToSuggest);
        if (commonest.Count == 0)
        {
            Message how = InStudy("in a [[load]] step", "with dynrd load");
            return $"{Option(optionKey)} is {code}, but the table {table} is empty. "
                + $"Load the files that hold them {how}.";
        }

        string suggestion = Names.Suggestion(code, database.Query<string>($"SELECT DISTINCT code FROM {table}"));
        return $"No {table} have the code {code}, given as {Option(optionKey)}.{suggestion} "
            + $"The commonest codes are {string.Join("; ", commonest.Select(WithLabel))}.";
    }

    private static string WithLabel(CodeCount code) => code.Label is null ? code.Code : $"{code.Code} ({code.Label})";
}
