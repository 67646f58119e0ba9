using Dapper;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>Records that a FHIR server has deleted. A deletion names the record, and not its patient.</summary>
internal static class Deletions
{
    public const string Table = "dynrd_deletions";

    public static bool AreAny(SqliteConnection db) => db.ExecuteScalar<bool>($"SELECT EXISTS (SELECT 1 FROM {Table})");

    /// <summary>The rowids of the versions before a deletion: by their times if known, else by file.</summary>
    public static string RowsOf(RecordKind kind) =>
        $"""
            SELECT rowid FROM {kind.Table} AS version
            WHERE EXISTS (
                SELECT 1 FROM dynrd_deletions AS deletion
                WHERE deletion.record = version.record
                  AND coalesce(deletion.updated >= version.updated, deletion.source >= version.source))
            """;
}
