using System.Text;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Layout;

/// <summary>One pass over a table's rows of data: those below its header and above any totals, without the empty ones.</summary>
internal sealed class DataRows
{
    private const int LongestFooter = 50;

    private readonly RowReader file;
    private readonly Header header;
    private readonly long first,
        last;
    private readonly int width;
    private readonly bool loose,
        ragged;
    private readonly byte[] firstName;
    private bool findsTotals,
        findsNotes;
    private long previous,
        repeats,
        doubtful,
        doubtfulLine;

    public DataRows(RowReader file, Header header, ReadOptions options)
    {
        (this.file, this.header, width) = (file, header, header.Names.Count);
        (first, last) = (Math.Max(header.Line + 1, options.FirstRow ?? 0), options.LastRow ?? long.MaxValue);
        loose = file.Columns is null;
        ragged = options.RaggedRows || file.Format != FileFormats.Csv;
        findsTotals = findsNotes = options.LastRow is null;
        firstName = Encoding.UTF8.GetBytes(header.Cells is [var name, _, ..] ? name : "\0");
        previous = first - 1;
        file.Rewind();
    }

    /// <summary>What is wrong with the current row; null for a sound one.</summary>
    public Message? Fault { get; private set; }

    /// <summary>What this pass skipped.</summary>
    public List<Note> Notes { get; } = [];

    public bool Read()
    {
        while (file.Read() && file.Line <= last)
        {
            if (file.Line < first)
                continue;
            Fault = file.Fault;
            if (Fault is null && loose)
            {
                // Nearly every row starts with a number, or an id that ends in one, and is then none of the odd kinds.
                Cell start = file[0];
                if (
                    start.Type == CellType.Text
                    && (
                        start.Text.IsEmpty
                        || !char.IsAsciiDigit((char)start.Text[^1])
                        || file.Count < width
                        || file.Line > previous + 1
                    )
                )
                {
                    if (Filled(1) == 0 || IsRepeatedHeader(start))
                        continue;
                    if (StartsFooter())
                        break;
                }

                Fault = file.Count == width ? null : WidthFault();
            }

            previous = file.Line;
            return true;
        }

        // Such a label on other rows too is the name of a test or a group.
        if (doubtful == 1 && doubtfulLine == previous)
        {
            doubtful++;
            Notes.Add(
                new(
                    "possible-totals",
                    $"{file.Name} {file.Place} {previous} ends the table and is labelled like a total or a mean, but was read "
                        + $"as data. If it is not data, use --last-row {previous - 1}; if it is, --last-row end."
                )
            );
        }

        return false;
    }

    private Message? WidthFault()
    {
        string Counts() => $"has {Wording.Count(file.Count, "cell")} where the header has {width}";
        if (file.Count < width)
        {
            return ragged
                ? (Message?)null
                : $"{Counts()}. The file may be cut short; if its rows leave out empty cells at their ends, use --ragged-rows";
        }

        bool spills =
            !ragged && header.LastMayBeEmpty && file.Count != header.Cells.Length && file.Count != header.FirstRowCells;
        for (int column = width; column < file.Count && !spills; column++)
            spills = !file[column].IsEmpty;
        return !spills ? (Message?)null
            : file.Format == FileFormats.Csv
                ? $"{Counts()}. Quote any value that holds the delimiter, or check --delimiter and --header-row"
            : "has a value to the right of the last column name. Name its column, or check --header-row";
    }

    private int Filled(int most)
    {
        int filled = 0;
        for (int column = 0; column < file.Count && filled < most; column++)
            filled += file[column].IsEmpty ? 0 : 1;
        return filled;
    }

    private ReadOnlySpan<byte> FirstText()
    {
        int column = 0;
        while (column < file.Count && file[column].IsEmpty)
            column++;
        return file[column].Text;
    }

    private bool IsRepeatedHeader(Cell start)
    {
        if (
            !start.Text.SequenceEqual(firstName)
            || !file[1].ToString().Equals(header.Cells[1], StringComparison.Ordinal)
            || !file.Texts().AsSpan().SequenceEqual(header.Cells)
        )
        {
            return false;
        }

        if (repeats++ == 0)
        {
            Notes.Add(
                new(
                    "repeated-header",
                    $"{file.Name} repeats its header, first at {file.Place} {file.Line}. " + "The repeats were skipped."
                )
            );
        }

        return true;
    }

    private TotalLabel Label() => width > 1 ? TotalLabels.Of(FirstText()) : TotalLabel.No;

    // A lone cell could also be a row cut short, so it must be set apart or look like a remark.
    private bool IsNote(bool setApart) =>
        width > 1
        && Filled(2) == 1
        && FirstText() is [var start, ..] text
        && (start is (byte)'#' or (byte)'(' or (byte)'*' or (byte)'`' || (setApart && text.Contains((byte)' ')));

    // Looks ahead to the end. If data follow after all, it comes back, and looks no more for that kind of row.
    private bool StartsFooter()
    {
        long start = file.Line;
        TotalLabel label = findsTotals ? Label() : TotalLabel.No;
        bool total = label == TotalLabel.Yes;
        if (!total && !(findsNotes && IsNote(setApart: start > previous + 1)))
        {
            if (label == TotalLabel.Perhaps)
                (doubtful, doubtfulLine) = (doubtful + 1, start);
            return false;
        }

        int rows = 1;
        bool ended;
        while (
            !(ended = !file.Read())
            && rows < LongestFooter
            && file.Fault is null
            && (Filled(1) == 0 || Label() == TotalLabel.Yes || IsNote(setApart: true))
        )
        {
            rows += Filled(1);
        }

        if (ended)
        {
            Notes.Add(
                new(
                    "footer-rows",
                    $"{Wording.Count(rows, "row")} of totals or notes at the end of {file.Name}, "
                        + $"from {file.Place} {start}, "
                        + $"{(rows == 1 ? "was" : "were")} skipped. If that is wrong, use --last-row end."
                )
            );
            return true;
        }

        if (total)
        {
            Notes.Add(
                new(
                    "inner-totals",
                    $"{file.Name} {file.Place} {start} looks like a row of totals, but data follow it, "
                        + "so it and any like it were read as data."
                )
            );
        }

        (findsTotals, findsNotes) = (findsTotals && !total, findsNotes && total);
        file.Rewind();
        while (file.Read() && file.Line < start) { }

        return false;
    }
}
