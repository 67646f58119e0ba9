using System.Text;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Layout;

/// <summary>Where a file's table starts, and what its columns are called.</summary>
/// <param name="Line">The line of the names; 0 if no line holds them.</param>
/// <param name="Names">Tidy, and never empty; they may repeat.</param>
internal sealed record Header(long Line, IReadOnlyList<string> Names)
{
    private const int RowsToJudge = 200,
        CellsToJudge = 200_000;

    /// <summary>The header's cells as written.</summary>
    public string[] Cells { get; private init; } = [];

    /// <summary>How many cells the first row of data has, counting empty ones at its end.</summary>
    public int FirstRowCells { get; private init; }

    /// <summary>Whether the last column has empty cells, so that an extra empty cell could hide a shifted row.</summary>
    public bool LastMayBeEmpty { get; private init; }

    /// <summary>Reads the top of the file. Names that the caller <paramref name="expects"/> help to tell the header from titles.</summary>
    public static Header Find(RowReader file, ReadOptions options, IReadOnlyList<string> expects, List<Note> notes)
    {
        if (file.Columns is { } declared)
            return new(0, Named([.. declared], declared.Count));

        List<Row> top = Top(file, options.HeaderRow ?? 0);
        if (top.Count == 0)
        {
            throw new DynRdException(
                options.HeaderRow > 0
                    ? $"{file.Name} has nothing on {file.Place} {options.HeaderRow} or after it. Check --header-row."
                    : $"{file.Name} is empty. Export it again."
            );
        }

        if (options.HeaderRow == 0)
        {
            Row first = top.Find(row => row.Line >= (options.FirstRow ?? 0)) ?? top[0];
            return new(0, Named([], first.Cells.Length));
        }

        int at = options.HeaderRow is null ? Choose(top, expects) : 0;
        if (at < 0)
        {
            throw new DynRdException(
                $"{file.Name} has no {file.Place} that looks like column names. Give it with --header-row, "
                    + "or use --header-row 0 to call the columns column_1, column_2 and so on."
            );
        }

        Row header = top[at];
        if (header.Line > options.HeaderRow)
        {
            throw new DynRdException(
                $"{file.Name} {file.Place} {options.HeaderRow} is empty, so it cannot be the header. Check --header-row."
            );
        }

        if (header.Fault is not null)
            throw new DynRdException($"{file.Name} {file.Place} {header.Line}, the header, {header.Fault}.");
        if (at > 0)
        {
            notes.Add(
                new(
                    "title-rows",
                    $"The header of {file.Name} is {file.Place} {header.Line}; "
                        + $"{Wording.Count(at, "row")} of text above it "
                        + $"{(at == 1 ? "was" : "were")} skipped. If that is wrong, use --header-row."
                )
            );
        }

        List<Row> below = top.GetRange(at + 1, top.Count - at - 1);
        int width = header.Extent;

        // Values under a header cell that is there but empty make a column too, unless a rare row has spilled into it.
        int strays = file.Format == FileFormats.Csv ? below.Count / 2 : 0;
        while (
            width < header.Cells.Length && below.Count > 0 && below.FindAll(row => row.Extent > width).Count > strays
        )
        {
            width++;
        }

        return new(header.Line, Named(header.Cells, width))
        {
            Cells = header.Cells,
            FirstRowCells = below.Count > 0 ? below[0].Cells.Length : 0,
            LastMayBeEmpty = below.Exists(row => row.Extent < width),
        };
    }

    private static string[] Named(string[] cells, int width)
    {
        string[] names = new string[width];
        for (int i = 0; i < width; i++)
        {
            names[i] =
                i < cells.Length && ColumnNames.Tidy(cells[i]) is { Length: > 0 } name ? name : $"column_{i + 1}";
        }

        return names;
    }

    private static List<Row> Top(RowReader file, long from)
    {
        var top = new List<Row>();
        for (long size = 0; top.Count < RowsToJudge && (size < CellsToJudge || top.Count < 3) && file.Read(); )
        {
            if (
                file.Line >= from
                && new Row(file.Line, file.Texts(), file.Fault) is var row
                && (row.Filled > 0 || row.Fault is not null)
            )
            {
                top.Add(row);
                size += row.Size;
            }
        }

        return top;
    }

    private static int Choose(List<Row> top, IReadOnlyList<string> expects)
    {
        int best = -1,
            most = 1;
        for (int at = 0; at < top.Count && most < expects.Count; at++)
        {
            int found = 0;
            string[] names = Array.ConvertAll(top[at].Cells, ColumnNames.Tidy);
            foreach (string name in expects)
                found += ColumnNames.Find(names, name) >= 0 ? 1 : 0;
            if (found > most)
                (best, most) = (at, found);
        }

        return best >= 0 ? best
            : top[0].Fault is not null && top[0].Filled == 0 ? 0
            : ByShape(top);
    }

    // Titles are narrower or emptier than the table, and its names are words where its rows have numbers.
    private static int ByShape(List<Row> top)
    {
        List<Row> lower = top.GetRange(top.Count / 2, top.Count - (top.Count / 2));
        int extent = Median(lower, row => row.Extent),
            filled = Median(lower, row => row.Filled);
        bool IsWide(Row row) => row.Extent >= extent && 2 * row.Filled > filled;

        int header = -1;
        for (int at = 0; at < top.Count; at++)
        {
            Row row = top[at];
            bool afterGap = at > 0 && row.Line > top[at - 1].Line + 1;
            if (!IsWide(row))
                continue;
            if (row.HasValues(yearsCount: header >= 0))
            {
                if (header >= 0 && !IsPreamble(top, at))
                    break;
                if (
                    header < 0
                    && at > 0
                    && top[at - 1].Filled > 1
                    && !top[at - 1].HasValues(yearsCount: false)
                    && !IsPreamble(top, at)
                )
                {
                    return at - 1;
                }

                if (header < 0 && !IsPreamble(top, at))
                    break;
            }
            else if (
                header < 0
                || (at == header + 1 && top[header].NamesGroupsOf(row))
                || (afterGap && top[header].IsOutdoneBy(row, top, at))
            )
            {
                header = at;
            }
        }

        return header < 0 && top.Count > 0 && !top[0].HasValues(yearsCount: false) && top[0].Filled > 1 ? 0 : header;
    }

    // "Exported, 2024-01-31" above a narrow table: a gap and a row of words follow it soon.
    private static bool IsPreamble(List<Row> top, int at)
    {
        for (int next = at + 1; next < Math.Min(top.Count - 1, top[at].Extent <= 2 ? 12 : 3); next++)
        {
            if (top[next].Line > top[next - 1].Line + 1)
                return !top[next].HasValues(yearsCount: true) && top[at].IsOutdoneBy(top[next], top, next);
        }

        return false;
    }

    private static int Median(List<Row> rows, Func<Row, int> measure)
    {
        int[] sizes = new int[rows.Count];
        for (int i = 0; i < sizes.Length; i++)
            sizes[i] = measure(rows[i]);
        Array.Sort(sizes);
        return sizes[sizes.Length / 2];
    }

    private sealed class Row
    {
        public Row(long line, string[] cells, Message? fault)
        {
            (Line, Cells, Fault) = (line, cells, fault);
            for (int i = 0; i < cells.Length; i++)
            {
                if (cells[i].Length > 0)
                    (Filled, Extent) = (Filled + 1, i + 1);
                Size += 1 + (cells[i].Length / 32);
            }
        }

        public long Line { get; }

        public string[] Cells { get; }

        public Message? Fault { get; }

        public int Filled { get; }

        /// <summary>The number of cells up to the last filled one.</summary>
        public int Extent { get; }

        public int Size { get; }

        /// <summary>Whether any cell is a number or a date. Two or more years may be the names of columns.</summary>
        public bool HasValues(bool yearsCount) =>
            Array.Exists(Cells, cell => IsValue(cell, yearsCount))
            || Array.FindAll(Cells, cell => IsValue(cell, yearsCount: true)).Length == 1;

        private static bool IsValue(string cell, bool yearsCount)
        {
            byte[] text = Encoding.UTF8.GetBytes(cell);
            if (text.AsSpan().IndexOfAnyInRange((byte)'0', (byte)'9') < 0)
                return false;
            return NumberText.TryInteger(text, padded: false, out long year) && year is >= 1800 and < 2200
                ? yearsCount
                : NumberText.TryReal(text, '.', certain: true, out _)
                    || NumberText.TryReal(text, ',', certain: true, out _)
                    || (
                        DateText.Read(text, DateOrder.Dmy, false, out _)
                        ?? DateText.Read(text, DateOrder.Mdy, false, out _)
                    )
                        is not null;
        }

        /// <summary>Whether this row has more gaps than the words under it. A column of row names has no heading, and is no such gap.</summary>
        public bool NamesGroupsOf(Row next) => next.Filled > Filled + (Cells[0].Length == 0 ? 1 : 0);

        /// <summary>Whether a later row of words, set apart by a gap and with values right under it, is the likelier header.</summary>
        public bool IsOutdoneBy(Row later, List<Row> top, int at) =>
            later.Filled >= Filled
            && at < 12
            && at + 1 < top.Count
            && top[at + 1].Line == later.Line + 1
            && top[at + 1].HasValues(yearsCount: true)
            && !Array.Exists(later.Cells, cell =>
                cell.Length > 0 && MissingMarks.AmongValues(Encoding.UTF8.GetBytes(cell))
            );
    }
}
