using DynRd.Pipeline.Ingestion.Ledger;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Tables;

/// <summary>A plain table's rows, file by file.</summary>
internal sealed class TableRows(SqliteConnection db, ManagedTable table) : IFileRows
{
    private readonly RowMerger merger = new(db, table);

    public IEnumerable<string> Tables => [table.Name];

    public void Rearrange(
        IReadOnlyDictionary<LoadEntry, long?> moves,
        IReadOnlyList<LoadEntry> before,
        IReadOnlyList<LoadEntry> after
    )
    {
        // The user may have dropped it.
        if (!table.Exists())
            return;

        var positions = new Dictionary<LoadEntry, long>();
        foreach ((LoadEntry file, long? position) in moves.Where(move => !move.Key.IsPlaceholder))
        {
            if (position is null)
                merger.Withdraw(file, mayLackRows: true);
            else
                positions[file] = position.Value;
        }

        if (positions.Count > 0)
            merger.Rerank(positions);

        // A table needs a column, so one that is left empty keeps those that it has.
        if (after.Any(entry => !entry.IsPlaceholder))
            new ColumnChange(db, before: ColumnKinds.Of(before), after: ColumnKinds.Of(after)).ApplyTo(table);
    }

    public bool HasReplacedRows(LoadEntry file) => merger.HasReplacedRows(file);

    public bool HasStandingRows(LoadEntry file) => merger.HasStandingRows(file);
}
