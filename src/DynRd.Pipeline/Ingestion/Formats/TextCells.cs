using System.Text;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>
/// Makes cells of the strings and dates that a binary format gives, and holds their UTF-8 for one row. Dates become
/// text so that they are judged like a CSV's.
/// </summary>
internal sealed class TextCells
{
    private byte[] buffer = new byte[1024];
    private int used;

    public Cell Of(Moment date)
    {
        Span<byte> room = Reserve(Moment.LongestText);
        int length = date.Write(room, date.HasTime);
        return new Cell(room[..length]);
    }

    public Cell Of(ReadOnlySpan<char> text)
    {
        Span<byte> room = Reserve(Encoding.UTF8.GetByteCount(text));
        Encoding.UTF8.GetBytes(text, room);
        return new Cell(Cell.Trim(room));
    }

    /// <summary>Call on moving to a row: the cells of the last one are no longer needed.</summary>
    public void Clear() => used = 0;

    private Span<byte> Reserve(int length)
    {
        // Nothing is copied, since cells already handed out keep the old array alive.
        if (used + length > buffer.Length)
        {
            int doubled = Math.Min(2 * buffer.Length, Limits.RowBytes);
            buffer = new byte[Math.Max(2 * length, doubled)];
            used = 0;
        }

        Span<byte> room = buffer.AsSpan(used, length);
        used += length;
        return room;
    }
}
