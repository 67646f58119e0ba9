using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;

namespace DynRd.Pipeline.Ingestion.Columns;

/// <summary>Counts how many of a column's cells each convention can read.</summary>
internal sealed class ColumnSurvey
{
    private const int Tried = (int)Convention.Text,
        Hopeless = 200;

    private readonly bool[] open = new bool[Tried],
        timed = new bool[Tried];
    private readonly long[] fits = new long[Tried],
        firstMiss = new long[Tried];
    private readonly MissingMarks missing;
    private readonly bool orderGiven;
    private bool sawMarkLikeText,
        sawSwappable;

    public ColumnSurvey(int index, string name, Role role, bool expectsDates, ReadOptions options)
    {
        (Index, Name, Role) = (index, name, role);
        (missing, orderGiven) = (new(options.Missing), options.Dates is not (null or DateOrder.Excel));
        Parser = new(role, anySerial: options.Dates == DateOrder.Excel || role == Role.Date);

        bool dates = role is Role.Unknown or Role.Key or Role.Period or Role.Date,
            numbers = role is not (Role.Text or Role.Date);
        bool named = role is Role.Unknown or Role.Key && ColumnNames.SaysDate(name);
        expectsDates |= role == Role.Date || (role == Role.Period && options.Dates == DateOrder.Excel);
        open[(int)Convention.PlainDate] = dates;
        open[(int)Convention.DayFirst] = dates && (!orderGiven || options.Dates == DateOrder.Dmy);
        open[(int)Convention.MonthFirst] = dates && (!orderGiven || options.Dates == DateOrder.Mdy);
        open[(int)Convention.YearFirst] = dates && (!orderGiven || options.Dates == DateOrder.Ymd);
        open[(int)Convention.SerialDate] = expectsDates || (named && !orderGiven);
        open[(int)Convention.CompactDate] = expectsDates || named;
        open[(int)Convention.Integer] = numbers && role != Role.Number;
        open[(int)Convention.DecimalPoint] = numbers && role != Role.Id && options.Decimal != DecimalMark.Comma;
        open[(int)Convention.DecimalComma] = numbers && role != Role.Id && options.Decimal != DecimalMark.Point;
        open[(int)Convention.Boolean] = role is Role.Unknown or Role.Number;
    }

    /// <summary>The column's place in the file, from 0.</summary>
    public int Index { get; }

    public string Name { get; }

    public Role Role { get; }

    /// <summary>Whether every row must have a value here.</summary>
    public bool IsKey { get; init; }

    public CellParser Parser { get; }

    /// <summary>Null where the column's purpose already says how to read it.</summary>
    public Shorthand? Shorthand { get; init; }

    public MissingMarks Missing => missing;

    /// <summary>The cells seen that are not missing.</summary>
    public long Values { get; private set; }

    /// <summary>Whether any number was written with a point.</summary>
    public bool SawPoint { get; private set; }

    /// <summary>Whether any number was written with a comma.</summary>
    public bool SawComma { get; private set; }

    /// <summary>Whether any cell is one date in one order and another in another.</summary>
    public bool OrderMatters { get; private set; }

    /// <summary>Whether every date like 2020-03-01 has a day of 12 or less, and every one like 13/01/2020 a later day.</summary>
    public bool SplitsAtDay12 { get; private set; } = true;

    /// <summary>A spreadsheet in another locale converts the dates that it can, with day and month swapped, and leaves the rest as text.</summary>
    public bool LooksSwapped => SplitsAtDay12 && sawSwappable;

    /// <summary>Whether nothing was seen but marks that are missing in this column whatever it holds.</summary>
    public bool IsEmpty => Values == 0 && !sawMarkLikeText;

    public long Fits(Convention convention) => fits[(int)convention];

    public long FirstMiss(Convention convention) => firstMiss[(int)convention];

    public bool HasTimes(Convention convention) => timed[(int)convention];

    /// <summary>The convention that reads the most cells; null if the column can only be text.</summary>
    public Convention? Best()
    {
        int best = -1;
        for (int tried = 0; tried < Tried; tried++)
            best = (open[tried] || fits[tried] > 0) && (best < 0 || fits[tried] > fits[best]) ? tried : best;
        return best < 0 ? null : (Convention)best;
    }

    /// <summary>Whether a cell is missing even if the column turns out to be text.</summary>
    public bool IsMissingText(ReadOnlySpan<byte> text) =>
        Role switch
        {
            Role.Text => text.IsEmpty,
            Role.Id or Role.Key => MissingMarks.Anywhere(text) && !text.SequenceEqual("NA"u8),
            _ => MissingMarks.Anywhere(text),
        };

    public void See(Cell cell, long line)
    {
        if (missing.HasOwn && missing.IsOwn(cell))
            return;
        if (cell.Type == CellType.Text && MissingMarks.AmongValues(cell.Text))
        {
            sawMarkLikeText |= !IsMissingText(cell.Text);
            return;
        }

        Values++;
        Shorthand?.See(cell);
        bool whole = Parser.TryInteger(cell, out _),
            surely = whole && cell.Text.Length is > 0 and < 16;
        bool point = Count(
            Convention.DecimalPoint,
            line,
            open[(int)Convention.DecimalPoint] && (surely || Parser.TryReal(cell, '.', out _))
        );
        bool comma = Count(
            Convention.DecimalComma,
            line,
            open[(int)Convention.DecimalComma] && (surely || Parser.TryReal(cell, ',', out _))
        );
        Count(Convention.Integer, line, whole);
        Count(Convention.Boolean, line, open[(int)Convention.Boolean] && Parser.TryBoolean(cell, out _));
        if (!whole && (point || comma))
        {
            (SawPoint, SawComma) = (
                SawPoint || cell.Text.Contains((byte)'.'),
                SawComma || cell.Text.Contains((byte)',')
            );
        }

        Moment? earlier = null;
        for (Convention convention = Convention.PlainDate; convention <= Convention.CompactDate; convention++)
        {
            bool possible =
                open[(int)convention] && (convention >= Convention.SerialDate || !(whole || point || comma));
            Moment? date = possible ? Parser.Date(cell, convention) : null;

            // Unasked, 20/01/31 is never year first, since 31/01/20 is so much commoner; with hyphens it may well be.
            if (
                convention == Convention.YearFirst
                && !orderGiven
                && earlier is not null
                && date != earlier
                && !cell.Text.Contains((byte)'-')
            )
            {
                date = null;
            }

            if (Count(convention, line, date is not null))
            {
                timed[(int)convention] |= date!.Value.HasTime;
                OrderMatters |= (earlier ??= date) != date;
            }
        }

        if (SplitsAtDay12 && earlier is { Local: var day })
        {
            bool plain = Parser.Date(cell, Convention.PlainDate) is not null;
            SplitsAtDay12 = plain == (day.Day <= 12);
            sawSwappable |= plain && day.Day != day.Month;
        }

        if (Values % Hopeless == 0)
            CloseHopeless();
    }

    private bool Count(Convention convention, long line, bool read)
    {
        read &= open[(int)convention];
        if (read)
            fits[(int)convention]++;
        else if (firstMiss[(int)convention] == 0)
            firstMiss[(int)convention] = line;
        return read;
    }

    // Saves trying every convention on every cell of a long file.
    private void CloseHopeless()
    {
        long leader = Role is Role.Number or Role.Period or Role.Date && Best() is { } best ? Fits(best) : Values;
        for (int tried = 0; tried < Tried; tried++)
            open[tried] &= leader - fits[tried] < Hopeless || 2 * fits[tried] > leader;
    }
}
