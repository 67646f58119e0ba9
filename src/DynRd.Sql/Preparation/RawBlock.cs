using DynRd.Sql.Blocks;
using DynRd.Statistics.Numerics;

namespace DynRd.Sql.Preparation;

/// <summary>Whole units as they were read, a row of numbers at a time, with NaN for an empty cell.</summary>
internal sealed class RawBlock(int covariates)
{
    public const int Period = 0,
        Place = 1,
        Distance = 2,
        Outcome = 3,
        Treatment = 4,
        Subgroup = 5,
        FirstCovariate = 6;

    private double[] cells = [],
        periods = [],
        unsorted = [];
    private int[] unitEnds = [],
        order = [];

    public int Width { get; } = FirstCovariate + covariates;

    public int Units { get; private set; }

    public int Rows { get; private set; }

    /// <summary>The rows of a unit, one after another.</summary>
    public Span<double> Unit(int unit) => cells.AsSpan((Start(unit) * Width)..(unitEnds[unit] * Width));

    public Span<double> AddRow()
    {
        if (cells.Length < (Rows + 1) * Width)
            Array.Resize(ref cells, 2 * (Rows + 1) * Width);
        return cells.AsSpan(Rows++ * Width, Width);
    }

    /// <summary>Closes the unit of the rows added since the last, puts them in order of period, and gives them.</summary>
    public Span<double> EndUnit()
    {
        if (unitEnds.Length == Units)
            Array.Resize(ref unitEnds, 2 * Units + 16);
        unitEnds[Units++] = Rows;
        Span<double> rows = Unit(Units - 1);
        for (int at = Width; at < rows.Length; at += Width)
        {
            if (rows[at + Period] < rows[at - Width + Period])
            {
                Sort(rows);
                break;
            }
        }

        return rows;
    }

    public void Clear() => (Units, Rows) = (0, 0);

    public ReadOnlySpan<byte> Write(BlobWriter writer) =>
        writer.Start().Put<int>(unitEnds.AsSpan(0, Units)).Put<double>(cells.AsSpan(0, Rows * Width)).Bytes;

    public void Read(ReadOnlySpan<byte> blob)
    {
        var reader = new BlobReader(blob);
        (Units, Rows) = (reader.Take(ref unitEnds), reader.Take(ref cells) / Width);
    }

    private int Start(int unit) => unit == 0 ? 0 : unitEnds[unit - 1];

    private void Sort(Span<double> rows)
    {
        Span<double> keys = Buffers.Take(ref periods, rows.Length / Width),
            copy = Buffers.Take(ref unsorted, rows.Length);
        Span<int> from = Buffers.Take(ref order, keys.Length);
        for (int row = 0; row < keys.Length; row++)
            (keys[row], from[row]) = (rows[row * Width + Period], row);
        keys.Sort(from);
        rows.CopyTo(copy);
        for (int row = 0; row < keys.Length; row++)
            copy.Slice(from[row] * Width, Width).CopyTo(rows[(row * Width)..]);
    }
}
