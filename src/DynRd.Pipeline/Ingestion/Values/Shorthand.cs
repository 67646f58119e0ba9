using DynRd.Pipeline.Ingestion.Columns;

namespace DynRd.Pipeline.Ingestion.Values;

/// <summary>Watches for spellings that mean something only if a whole column keeps to them: Y and N, T and F, or periods such as 2020Q1.</summary>
internal sealed class Shorthand(bool mayBeFlags)
{
    private bool yesNo = mayBeFlags,
        trueFalse = mayBeFlags,
        periods = true,
        proven;

    /// <summary>Whether every cell so far keeps to one of the spellings.</summary>
    public bool IsPossible { get; private set; }

    /// <summary>How to read the column; null if it is not shorthand.</summary>
    public Convention? Reading =>
        !IsPossible || !proven ? null
        : periods ? Convention.PlainDate
        : Convention.Boolean;

    public void See(Cell cell)
    {
        if (!(yesNo || trueFalse || periods))
            return;
        int letter = cell.Text is [var only] ? only | 0x20 : 0;
        yesNo &= letter is 'y' or 'n';
        trueFalse &= letter is 't' or 'f';

        // 2345-7 is a code, 2010-11 may be a financial year, and F alone may be a sex.
        bool named = cell.Text.ContainsAnyInRange((byte)'A', (byte)'z');
        Moment? start =
            periods && (named || cell.Text.Length == 7) && DateText.Read(cell.Text, null, periods: false, out _) is null
                ? DateText.Read(cell.Text, null, periods: true, out _)
                : null;
        periods = start is { Local.Year: >= 1900 and <= 2100 };
        proven |= start is { Local: var day } ? named || day.Month != (day.Year + 1) % 100 : letter != 'f';
        IsPossible = yesNo || trueFalse || periods;
    }
}
