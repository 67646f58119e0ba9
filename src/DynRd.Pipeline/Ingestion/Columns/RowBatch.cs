using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Columns;

internal sealed record BadRow(long Line, Message Reason, string Content);

/// <summary>Parsed rows on their way from the thread that reads to the one that inserts. It is filled and emptied again and again.</summary>
internal sealed class RowBatch
{
    private const int Cells = 1 << 16,
        TextBytes = 4 << 20,
        BadRows = 256;

    private readonly int width;
    private readonly StorageClass[] classes;
    private readonly long[] values;
    private byte[] text = new byte[4096];
    private int cell,
        textLength;
    private long badLength;

    public RowBatch(int width)
    {
        this.width = width;
        Lines = new long[Cells / Math.Max(width, 1)];
        (classes, values) = (new StorageClass[Cells], new long[Cells]);
    }

    public long[] Lines { get; }

    public int Count { get; private set; }

    public List<BadRow> Bad { get; } = [];

    public bool IsFull => Count == Lines.Length || textLength + badLength > TextBytes || Bad.Count == BadRows;

    public void Clear()
    {
        (Count, cell, textLength, badLength) = (0, 0, 0, 0);
        Bad.Clear();
    }

    public Verdict Add(long value) => Add(StorageClass.Integer, value);

    public Verdict Add(double value) => Add(StorageClass.Real, BitConverter.DoubleToInt64Bits(value));

    public Verdict AddNull() => Add(StorageClass.Null, 0);

    public Verdict Add(ReadOnlySpan<byte> value)
    {
        if (textLength + value.Length > text.Length)
            Array.Resize(ref text, 2 * (textLength + value.Length));
        value.CopyTo(text.AsSpan(textLength));
        textLength += value.Length;
        return Add(StorageClass.Text, ((long)(textLength - value.Length) << 32) | (uint)value.Length);
    }

    public void EndRow(long line) => Lines[Count++] = line;

    /// <summary>Drops the cells added since the last whole row.</summary>
    public void Reject(BadRow row)
    {
        (cell, badLength) = (Count * width, badLength + row.Content.Length);
        Bad.Add(row);
    }

    /// <summary>Binds the cells of some rows to the parameters from <paramref name="parameter"/> on.</summary>
    public void Bind(Statement statement, int parameter, int firstRow, int rows)
    {
        for (int at = firstRow * width, end = at + (rows * width); at < end; at++, parameter++)
        {
            long value = values[at];
            StorageClass storage = classes[at];
            if (storage == StorageClass.Real)
                statement.Bind(parameter, BitConverter.Int64BitsToDouble(value));
            else if (storage == StorageClass.Integer)
                statement.Bind(parameter, value);
            else if (storage == StorageClass.Text)
                statement.BindUtf8(parameter, text.AsSpan((int)(value >> 32), (int)value));
            else
                statement.BindNull(parameter);
        }
    }

    private Verdict Add(StorageClass storage, long value)
    {
        classes[cell] = storage;
        values[cell++] = value;
        return Verdict.Stored;
    }
}
