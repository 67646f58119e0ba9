using DynRd.Pipeline.Ingestion.Values;

namespace DynRd.Pipeline.Ingestion.Columns;

/// <summary>
/// Watches for spellings that mean something only if a whole column keeps to them: Y and N, T and F, or periods such
/// as 2020Q1.
/// </summary>
/// <param name="mayBeFlags">Whether the two kinds of letters are watched for, beside periods.</param>
internal sealed class Shorthand(bool mayBeFlags)
{
    // Outside these years, the likes of 2345-07 are codes.
    private const int EarliestYear = 1900;
    private const int LatestYear = 2100;

    private bool allYesOrNo = mayBeFlags;
    private bool allTrueOrFalse = mayBeFlags;
    private bool allPeriods = true;

    /// <summary>Whether any cell could mean nothing else. F may be a sex, and 2010-11 a financial year.</summary>
    private bool hasClearCell;

    /// <summary>Whether there are cells, and all of them so far keep to one of the spellings.</summary>
    public bool IsPossible { get; private set; }

    /// <summary>How to read the column; null if it is not shorthand.</summary>
    public Convention? Reading
    {
        get
        {
            if (!IsPossible || !hasClearCell)
                return null;
            return allPeriods ? Convention.PlainDate : Convention.Boolean;
        }
    }

    private bool KeepsToOneSpelling => allYesOrNo || allTrueOrFalse || allPeriods;

    public void See(Cell cell)
    {
        if (!KeepsToOneSpelling)
            return;
        char letter = BooleanText.OnlyLetter(cell.Text);
        allYesOrNo &= letter is 'y' or 'n';
        allTrueOrFalse &= letter is 't' or 'f';

        bool hasLetters = cell.Text.ContainsAnyInRange((byte)'A', (byte)'z');
        DateTime? start = allPeriods ? StartOfPeriod(cell.Text, hasLetters) : null;
        allPeriods = start is { Year: >= EarliestYear and <= LatestYear };
        if (start is { } day)
            hasClearCell |= hasLetters || !MayBeFinancialYear(day);
        else
            hasClearCell |= letter != 'f';
        IsPossible = KeepsToOneSpelling;
    }

    private static DateTime? StartOfPeriod(ReadOnlySpan<byte> text, bool hasLetters)
    {
        // Without a letter the month needs both digits: 2093-3 is a code.
        if (!hasLetters && text.Length != "2020-01".Length)
            return null;
        bool isWholeDate = DateText.Read(text, order: null, periods: false, out _) is not null;
        return isWholeDate ? null : DateText.Read(text, order: null, periods: true, out _)?.Local;
    }

    private static bool MayBeFinancialYear(DateTime start) => start.Month == (start.Year + 1) % 100;
}
