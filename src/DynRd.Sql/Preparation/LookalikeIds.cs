using System.Globalization;
using DynRd.Sql.Native;

namespace DynRd.Sql.Preparation;

/// <summary>
/// Notices two units whose ids differ only in letter case, padding, leading zeros or type, which may be one person split in two.
/// Memory stays flat: past a limit only a share of the ids is watched, picked by hash so that both spellings are in it or neither.
/// </summary>
internal sealed class LookalikeIds
{
    private const int MostWatched = 1 << 16;

    private readonly HashSet<ulong> watched = [];
    private int skippedBits;

    /// <summary>The first place found of an id that looks like an earlier unit's.</summary>
    public long? Place { get; private set; }

    /// <summary>Takes the first row of a unit, whose first columns are its id.</summary>
    public void Add(Statement row, int columns, long place)
    {
        // FNV-1a, whose high bits are the well-mixed ones.
        const ulong Prime = 1099511628211;
        ulong hash = 14695981039346656037;
        Span<byte> digits = stackalloc byte[20];
        for (int c = 0; c < columns; c++)
        {
            Value cell = row[c];
            if (cell.Class is StorageClass.Real or StorageClass.Blob)
                return;
            scoped ReadOnlySpan<byte> text = cell.Class == StorageClass.Text ? Cells.Trimmed(cell.Utf8) : default;
            if (
                cell.Class == StorageClass.Integer
                && cell.Integer.TryFormat(digits, out int length, default, CultureInfo.InvariantCulture)
            )
            {
                text = digits[..length];
            }

            foreach (byte letter in text.TrimStart((byte)'0'))
                hash = (hash ^ (char.IsAsciiLetterUpper((char)letter) ? letter + 32u : letter)) * Prime;
            hash = (hash ^ 0xFF) * Prime;
        }

        hash *= Prime;
        if (IsWatched(hash) && !watched.Add(hash))
            Place ??= place;
        if (watched.Count <= MostWatched)
            return;
        skippedBits++;
        watched.RemoveWhere(earlier => !IsWatched(earlier));
    }

    private bool IsWatched(ulong hash) => ulong.LeadingZeroCount(hash) >= (ulong)skippedBits;
}
