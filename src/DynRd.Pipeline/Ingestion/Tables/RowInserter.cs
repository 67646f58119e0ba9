using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Sql.Native;

namespace DynRd.Pipeline.Ingestion.Tables;

/// <summary>Inserts batches into a fresh table, many rows a statement, with each row's line as its rowid.</summary>
internal sealed class RowInserter : IDisposable
{
    private const int CellsPerStatement = 512;

    private readonly Connection db;
    private readonly string table,
        names,
        marks;
    private readonly int width,
        many;
    private Statement? one,
        consecutive,
        scattered;
    private long lastLine;

    public RowInserter(Connection db, string table, StoredColumn[] columns)
    {
        (this.db, this.table, width) = (db, table, columns.Length);
        names = string.Concat(Array.ConvertAll(columns, column => ", " + SqlText.Name(column.Name)));
        marks = string.Concat(Array.ConvertAll(columns, _ => ", ?"));
        many = Math.Max(1, CellsPerStatement / width);
    }

    public void Insert(RowBatch batch)
    {
        for (int row = 0; row < batch.Count; )
        {
            int rows = batch.Count - row >= many ? many : 1;
            Statement statement;

            // SQLite numbers a row one past the last, which spares it the search for a rowid that is given.
            if (rows > 1 && batch.Lines[row + rows - 1] == lastLine + rows)
            {
                statement = consecutive ??= Prepare(names[2..], marks[2..], rows);
                batch.Bind(statement, 1, row, rows);
            }
            else
            {
                statement =
                    rows > 1
                        ? scattered ??= Prepare("_rowid_" + names, "?" + marks, rows)
                        : one ??= Prepare("_rowid_" + names, "?" + marks, 1);
                for (int i = 0; i < rows; i++)
                {
                    statement.Bind((i * (width + 1)) + 1, batch.Lines[row + i]);
                    batch.Bind(statement, (i * (width + 1)) + 2, row + i, 1);
                }
            }

            statement.Run();
            row += rows;
            lastLine = batch.Lines[row - 1];
        }
    }

    public void Dispose()
    {
        one?.Dispose();
        consecutive?.Dispose();
        scattered?.Dispose();
    }

    // OR FAIL spares a journal for each statement; the caller's savepoint undoes a failure.
    private Statement Prepare(string columns, string values, int rows)
    {
        string[] tuples = new string[rows];
        Array.Fill(tuples, $"({values})");
        return db.Prepare($"INSERT OR FAIL INTO {table} ({columns}) VALUES {string.Join(", ", tuples)}");
    }
}
