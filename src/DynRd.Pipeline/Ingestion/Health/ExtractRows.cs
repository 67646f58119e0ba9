using Dapper;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Storage;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>The health records, file by file.</summary>
internal sealed class ExtractRows(SqliteConnection db, CancellationToken cancellation) : IFileRows
{
    public IEnumerable<string> Tables => RecordKind.All.Select(kind => kind.Table);

    public void Rearrange(
        IReadOnlyDictionary<LoadEntry, long?> moves,
        IReadOnlyList<LoadEntry> before,
        IReadOnlyList<LoadEntry> after
    )
    {
        HealthTables.CreateMissing(db, new LoadLedger(db, HealthTables.LedgerName));
        ChangeSources(db, moves.ToDictionary(move => move.Key.Position, move => move.Value));
        Overlaps.Settle(db, cancellation);
    }

    public bool HasReplacedRows(LoadEntry file) => RecordKind.All.Any(kind => HasRows(kind.Superseded, file));

    public bool HasStandingRows(LoadEntry file) => RecordKind.All.Any(kind => HasRows(kind.Table, file));

    private bool HasRows(string table, LoadEntry file) =>
        db.ExecuteScalar<bool>($"SELECT 1 FROM {table} WHERE source = @Position LIMIT 1", new { file.Position });

    /// <summary>Gives the rows of each position another or, for null, deletes them. It settles no overlaps.</summary>
    public static void ChangeSources(SqliteConnection db, Dictionary<long, long?> moves)
    {
        if (moves.Count == 0)
            return;

        // All at once, because two files may have swapped their places.
        db.Run("CREATE TEMP TABLE dynrd_moves (old INTEGER PRIMARY KEY, new INTEGER)");
        db.Execute(
            "INSERT INTO temp.dynrd_moves (old, new) VALUES (@from, @to)",
            moves.Select(move => new { from = move.Key, to = move.Value })
        );
        foreach (string table in HealthTables.WithSource)
        {
            db.Run(
                $"""
                DELETE FROM {table} WHERE source IN (SELECT old FROM temp.dynrd_moves WHERE new IS NULL);
                UPDATE {table} SET source = moves.new FROM temp.dynrd_moves AS moves WHERE moves.old = source;
                """
            );
        }

        db.Run("DROP TABLE temp.dynrd_moves");
    }
}
