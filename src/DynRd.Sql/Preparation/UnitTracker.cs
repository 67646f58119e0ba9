using System.Runtime.InteropServices;
using DynRd.Sql.Native;

namespace DynRd.Sql.Preparation;

/// <summary>
/// Sees where one unit's rows end, in flat memory. While ids only rise, no unit can come back; they may rise as SQLite sorts
/// them (P1, P10, P2), or shorter first (P1, P2, P10). Ids are equal exactly when SQLite's binary comparison says so.
/// </summary>
internal sealed class UnitTracker(PanelInput input, string[] columns)
{
    private readonly Part[] parts = Array.ConvertAll(columns, _ => new Part());
    private bool started,
        risesAsSorted = true,
        risesShorterFirst = true;

    /// <summary>Whether each unit's rows are known to have come together so far.</summary>
    public bool IsGrouped => risesAsSorted || risesShorterFirst;

    public LookalikeIds Lookalikes { get; } = new();

    /// <summary>Whether the row, whose first columns are the unit's, starts a new unit.</summary>
    public bool StartsUnit(Statement row, long place)
    {
        bool starts = !started || parts.Length == 0;
        for (int c = 0; c < parts.Length; c++)
        {
            Value cell = row[c];
            Part part = parts[c];
            StorageClass kind = cell.Class;
            if (kind == StorageClass.Null || (kind == StorageClass.Text && cell.Utf8.IsEmpty))
                throw input.Fault(place, columns[c], "is empty. Every row needs a unit: fill it in or remove the row.");

            (int order, int longer) = part.CompareTo(cell, kind);
            if (started && order == 0)
                continue;
            if (!starts)
            {
                (risesAsSorted, risesShorterFirst) = (
                    risesAsSorted && order > 0,
                    risesShorterFirst && (longer != 0 ? longer : order) > 0
                );
            }

            starts = true;
            part.Set(cell, kind);
        }

        if (starts && parts.Length > 0)
            Lookalikes.Add(row, parts.Length, place);
        started = true;
        return starts;
    }

    private sealed class Part
    {
        private readonly List<byte> bytes = [];
        private long whole;
        private double real;
        private StorageClass last;

        /// <summary>How the cell compares with the last one, and by how much it is longer.</summary>
        public (int Order, int Longer) CompareTo(Value cell, StorageClass kind)
        {
            if (kind < StorageClass.Text && last < StorageClass.Text)
            {
                return (
                    kind == StorageClass.Integer && last == kind
                        ? cell.Integer.CompareTo(whole)
                        : cell.Real.CompareTo(real),
                    0
                );
            }

            if (kind != last)
                return (kind - last, 0);
            ReadOnlySpan<byte> now = kind == StorageClass.Text ? cell.Utf8 : cell.Blob;
            return (now.SequenceCompareTo(CollectionsMarshal.AsSpan(bytes)), now.Length - bytes.Count);
        }

        public void Set(Value cell, StorageClass kind)
        {
            last = kind;
            bytes.Clear();
            if (kind < StorageClass.Text)
                (whole, real) = (cell.Integer, cell.Real);
            else
                bytes.AddRange(kind == StorageClass.Text ? cell.Utf8 : cell.Blob);
        }
    }
}
