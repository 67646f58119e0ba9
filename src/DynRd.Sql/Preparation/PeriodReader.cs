using System.Globalization;
using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Sql.Preparation;

/// <summary>Turns period cells into numbers: a number as it is, and a date into the count of the period that it falls in.</summary>
internal sealed class PeriodReader(PanelInput input, string column, PeriodLength? every)
{
    private static readonly string[] DateForms =
    [
        "yyyy-MM-dd",
        "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK",
        "yyyy-MM-dd'T'HH:mmK",
        "yyyy-MM",
    ];

    private bool sawNumber,
        sawDate;

    public double Read(Value cell, long place)
    {
        if (!Cells.TryNumber(cell, out double number))
            return FromDate(cell, place);
        if (!double.IsFinite(number))
        {
            throw input.Fault(
                place,
                column,
                "is empty or infinite. Every row needs a period: fill it in or remove the row."
            );
        }

        if (sawDate)
            throw Mixed(place);
        sawNumber = true;

        return every switch
        {
            null when !double.IsInteger(number) => throw input.Fault(
                place,
                column,
                "is not a whole number. Say how long a period is with --every, as a number or as visit."
            ),
            null or { Kind: PeriodKind.Number or PeriodKind.Visit } => number,
            { Kind: PeriodKind.Months, Size: var months } when months % 12 == 0 && number is >= 1000 and <= 9999 =>
                Math.Floor(number / (months / 12)),
            _ => throw input.Fault(
                place,
                column,
                "holds a number, but --every asks for dates. Give --every a number, or store the periods as dates."
            ),
        };
    }

    private double FromDate(Value cell, long place)
    {
        string text = cell.Class == StorageClass.Text ? cell.Text.Trim().Replace(' ', 'T') : "";
        if (
            !DateTimeOffset.TryParseExact(
                text,
                DateForms,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out DateTimeOffset time
            )
        )
        {
            throw input.Fault(
                place,
                column,
                "is neither a number nor a date such as 2020-01-31. Correct it, or load it with --date-columns."
            );
        }

        if (sawNumber)
            throw Mixed(place);
        sawDate = true;

        // Days and months are those of the local calendar, as written; shorter periods are elapsed time.
        return every switch
        {
            { Kind: PeriodKind.Visit } => (double)(time.UtcTicks / TimeSpan.TicksPerMillisecond),
            { Kind: PeriodKind.Months, Size: var size } => Math.Floor((time.Year * 12 + time.Month - 1) / size),
            { Kind: PeriodKind.Days, Size: var size } => Math.Floor(time.Ticks / TimeSpan.TicksPerDay / size),
            { Kind: PeriodKind.Seconds, Size: var size } => Math.Floor(time.UtcTicks / TimeSpan.TicksPerSecond / size),
            _ => throw input.Fault(
                place,
                column,
                "holds dates. Say how long a period is with --every: year, month, day, 30min and so on, or visit."
            ),
        };
    }

    private DynRdException Mixed(long place) =>
        input.Fault(place, column, "mixes numbers and dates. Write every period the same way.");
}
