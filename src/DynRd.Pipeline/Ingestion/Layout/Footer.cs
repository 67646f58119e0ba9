using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Layout;

/// <summary>Watches one pass over a table for the totals and remarks that may end it.</summary>
/// <param name="file">The file being read.</param>
/// <param name="notes">Takes the notes on what was skipped, and on what was not.</param>
internal sealed class Footer(RowReader file, List<Note> notes)
{
    /// <summary>More such rows than this are taken for data.</summary>
    private const int MostRows = 50;

    // Once data have followed a kind of row, that kind starts no footer, so the file is reread at most twice.
    private bool totalsMayStart = true;
    private bool remarksMayStart = true;

    private long possibleTotals;
    private long lastPossibleTotal;

    /// <summary>
    /// Whether the current row and all those after it are a footer. If so, the file is left at its end; if not, it is
    /// on the same row.
    /// </summary>
    /// <param name="followsGap">Whether an empty line sets the row apart from the data.</param>
    public bool StartsHere(bool followsGap)
    {
        long start = file.Line;
        TotalLabel label = totalsMayStart ? Label() : TotalLabel.No;
        bool isTotal = label == TotalLabel.Yes;
        if (isTotal || (remarksMayStart && IsRemark(followsGap)))
            return SkipToEnd(isTotal);

        if (label == TotalLabel.Perhaps)
        {
            possibleTotals++;
            lastPossibleTotal = start;
        }

        return false;
    }

    /// <summary>Call at the end of the data, to say if the last row alone is labelled like "Mean glucose".</summary>
    public void NotePossibleTotal(long lastLine)
    {
        // Such a label on other rows too is the name of a test or a group.
        if (possibleTotals == 1 && lastPossibleTotal == lastLine)
            notes.Add(FileNotes.PossibleTotals(file.Name, file.Place, lastLine));
        possibleTotals = 0;
    }

    // Looks ahead, and comes back if data follow after all.
    private bool SkipToEnd(bool startsWithTotal)
    {
        long start = file.Line;
        if (CountRowsToEnd() is { } rows)
        {
            notes.Add(FileNotes.FooterRows(file.Name, file.Place, start, rows));
            return true;
        }

        if (startsWithTotal)
        {
            notes.Add(FileNotes.InnerTotals(file.Name, file.Place, start));
            totalsMayStart = false;
        }
        else
        {
            remarksMayStart = false;
        }

        GoBackTo(start);
        return false;
    }

    /// <summary>The filled rows from the current one to the end; null if any of them is no part of a footer.</summary>
    private int? CountRowsToEnd()
    {
        int rows = 1;
        while (file.Read())
        {
            if (rows >= MostRows || file.Fault is not null)
                return null;
            if (file.CountFilled(limit: 1) == 0)
                continue;
            if (Label() != TotalLabel.Yes && !IsRemark(isSetApart: true))
                return null;
            rows++;
        }

        return rows;
    }

    private void GoBackTo(long line)
    {
        file.Rewind();
        while (file.Read())
        {
            if (file.Line >= line)
                return;
        }
    }

    private TotalLabel Label() => TotalLabels.Of(FirstText());

    // A lone cell could also be a row cut short, so it must start like a remark, or be several words set apart.
    private bool IsRemark(bool isSetApart)
    {
        if (file.CountFilled(limit: 2) != 1)
            return false;
        ReadOnlySpan<byte> text = FirstText();
        bool startsLikeRemark = text is [(byte)'#' or (byte)'(' or (byte)'*' or (byte)'`', ..];
        return startsLikeRemark || (isSetApart && text.Contains((byte)' '));
    }

    private ReadOnlySpan<byte> FirstText()
    {
        int column = 0;
        while (column < file.Count && file[column].IsEmpty)
            column++;
        return file[column].Text;
    }
}
