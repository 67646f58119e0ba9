using System.Runtime.InteropServices;
using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Columns;

/// <summary>A row that could not be read.</summary>
/// <param name="Line">Where it starts.</param>
/// <param name="Reason">The rest of a sentence that starts with its place.</param>
/// <param name="Content">The row as it was written.</param>
internal sealed record BadRow(long Line, Message Reason, string Content);

/// <summary>
/// Parsed rows on their way from the thread that reads to the one that inserts. It is filled and cleared many times.
/// </summary>
/// <param name="width">The number of cells in a row.</param>
internal sealed class RowBatch(int width)
{
    // Enough that handing a batch over costs little, and few enough that memory stays flat.
    private const int MostCells = 1 << 16;
    private const int MostTextBytes = 4 << 20;
    private const int MostBadRows = 256;

    private readonly StoredCell[] cells = new StoredCell[MostCells];
    private int cellCount;
    private byte[] text = new byte[4096];
    private int textLength;
    private long badTextLength;

    /// <summary>Where each row starts in the file.</summary>
    public long[] Lines { get; } = new long[MostCells / Math.Max(width, 1)];

    /// <summary>The number of whole rows.</summary>
    public int Count { get; private set; }

    public List<BadRow> Bad { get; } = [];

    public bool IsFull =>
        Count == Lines.Length || textLength + badTextLength > MostTextBytes || Bad.Count == MostBadRows;

    public void Clear()
    {
        Count = 0;
        cellCount = 0;
        textLength = 0;
        badTextLength = 0;
        Bad.Clear();
    }

    public void Add(long value) => Add(new StoredCell(StorageClass.Integer, value));

    public void Add(double value) => Add(new StoredCell(StorageClass.Real, BitConverter.DoubleToInt64Bits(value)));

    public void AddNull() => Add(new StoredCell(StorageClass.Null, Bits: 0));

    public void Add(ReadOnlySpan<byte> value)
    {
        if (textLength + value.Length > text.Length)
            Array.Resize(ref text, 2 * (textLength + value.Length));
        value.CopyTo(text.AsSpan(textLength));
        Add(new StoredCell(StorageClass.Text, Bits: textLength, value.Length));
        textLength += value.Length;
    }

    public void EndRow(long line)
    {
        Lines[Count] = line;
        Count++;
    }

    /// <summary>Drops the cells added since the last whole row.</summary>
    public void Reject(BadRow row)
    {
        cellCount = Count * width;
        badTextLength += row.Content.Length;
        Bad.Add(row);
    }

    /// <summary>Binds the cells of some rows to the parameters from <paramref name="parameter"/> on.</summary>
    public void Bind(Statement statement, int parameter, int firstRow, int rows)
    {
        foreach (ref readonly StoredCell cell in cells.AsSpan(firstRow * width, rows * width))
        {
            if (cell.Class == StorageClass.Real)
                statement.Bind(parameter, BitConverter.Int64BitsToDouble(cell.Bits));
            else if (cell.Class == StorageClass.Integer)
                statement.Bind(parameter, cell.Bits);
            else if (cell.Class == StorageClass.Text)
                statement.BindUtf8(parameter, text.AsSpan((int)cell.Bits, cell.TextLength));
            else
                statement.BindNull(parameter);
            parameter++;
        }
    }

    private void Add(StoredCell value)
    {
        cells[cellCount] = value;
        cellCount++;
    }

    /// <summary>A cell as SQLite will store it.</summary>
    /// <param name="Class">Its storage class.</param>
    /// <param name="Bits">An integer, the bits of a real, or where a text starts.</param>
    /// <param name="TextLength">The bytes of a text.</param>
    [StructLayout(LayoutKind.Auto)]
    private readonly record struct StoredCell(StorageClass Class, long Bits, int TextLength = 0);
}
