using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Columns;

/// <summary>Chooses each column's convention from a survey, says what it assumed, and refuses what is truly ambiguous.</summary>
/// <param name="file">The file.</param>
/// <param name="surveys">The columns surveyed, which are evidence for one another's decimal mark.</param>
/// <param name="options">The user's overrides.</param>
/// <param name="notes">Takes the notes.</param>
internal sealed class ColumnJudge(
    RowReader file,
    IReadOnlyList<ColumnSurvey> surveys,
    ReadOptions options,
    List<Note> notes
)
{
    /// <summary>Whether the cells seen so far fit two conventions, so that the rest of the file must be asked.</summary>
    public bool IsInDoubt(ColumnSurvey column) =>
        column.Shorthand is { IsPossible: true }
        || (
            column.Best() is { } best
            && Holds(column, best)
            && (
                FitsAnotherOrder(column, best)
                || (best is Convention.DayFirst or Convention.MonthFirst && column.SplitsAtDay12)
                || (HasRivalMark(column, best) && (column.SawComma || !PointIsSafe))
            )
        );

    /// <summary>Whether a few odd cells make the column text. The note that says so needs the counts of the whole file.</summary>
    public static bool IsMixed(ColumnSurvey column) =>
        column.Role == Role.Unknown
        && column.Best() is { } best
        && column.Fits(best) < column.Values
        && 2 * column.Fits(best) >= column.Values;

    /// <exception cref="DynRdException">The column is ambiguous.</exception>
    public ColumnWriter Choose(ColumnSurvey column, bool final)
    {
        if (column.Shorthand?.Reading is { } meant)
        {
            bool flags = meant == Convention.Boolean;
            Note(
                flags ? "letter-flags" : "period-dates",
                column,
                (
                    flags
                        ? "holds only Y and N, or T and F, which are stored as 1 and 0."
                        : "holds only periods like 2020Q1 or 2020-01, stored as their first days."
                ) + " To keep them as written, use --text-columns."
            );
            return new(column, new(Role.Period, anySerial: false), meant, withTime: false, []);
        }

        Convention convention = Settle(column);

        // After a sample of whole numbers, a later 1,234 would fit without the decimal mark ever having been decided.
        bool unproven =
            !final
            && convention == Convention.DecimalPoint
            && options.Decimal is null
            && column.Fits(Convention.DecimalPoint) == column.Fits(Convention.DecimalComma);
        byte[] doubtful =
            !unproven ? []
            : PointIsSafe ? [(byte)',']
            : [(byte)',', (byte)'.'];
        return new(
            column,
            column.Parser,
            convention,
            convention < Convention.Integer && column.HasTimes(convention),
            doubtful
        );
    }

    private bool PointIsSafe => file is not DelimitedReader { Delimiter: ';' } && !Shown(Convention.DecimalComma);

    private static bool Holds(ColumnSurvey column, Convention best) =>
        column.Role switch
        {
            Role.Number or Role.Date => true,
            Role.Period => 2 * column.Fits(best) >= column.Values,
            _ => column.Values > 0 && column.Fits(best) == column.Values,
        };

    private static bool FitsAnotherOrder(ColumnSurvey column, Convention best) =>
        best is Convention.DayFirst or Convention.MonthFirst
        && (
            column.Fits(Convention.YearFirst) == column.Fits(best)
            || column.Fits(Convention.DayFirst) == column.Fits(Convention.MonthFirst)
        );

    private static bool HasRivalMark(ColumnSurvey column, Convention best) =>
        best == Convention.DecimalPoint
        && (column.SawPoint || column.SawComma)
        && column.Fits(best) == column.Fits(Convention.DecimalComma);

    private Convention Settle(ColumnSurvey column)
    {
        Convention? found = column.Best();
        if (column.Values == 0 && column.Role is not (Role.Number or Role.Date))
            return column.IsEmpty && column.Role != Role.Text ? Convention.Empty : Convention.Text;
        if (found is not { } best)
            return Convention.Text;
        if (!Holds(column, best))
        {
            if (IsMixed(column))
            {
                Note(
                    "mixed-column",
                    column,
                    $"is kept as text, because {Wording.Count(column.Values - column.Fits(best))} of its "
                        + $"{Wording.Count(column.Values)} values cannot be read as {ColumnWriter.Describe(best)} like the rest (the first at "
                        + $"{file.Place} {column.FirstMiss(best)}). Correct them, name them with --missing, pass a row of units "
                        + "with --first-row, or confirm it with --text-columns."
                );
            }

            return Convention.Text;
        }

        if (FitsAnotherOrder(column, best) && column.OrderMatters)
        {
            string cause =
                column.Fits(Convention.YearFirst) == column.Fits(best) ? "its years have two digits"
                : column.FirstMiss(Convention.DayFirst) == column.FirstMiss(Convention.MonthFirst)
                    ? "every day is 12 or less"
                : $"{file.Place}s {column.FirstMiss(Convention.DayFirst)} and {column.FirstMiss(Convention.MonthFirst)} disagree";
            throw new DynRdException(
                $"The dates in column {column.Name} of {file.Name} can be read in more than one order, since {cause}. "
                    + "Say which with --dates dmy, --dates mdy or --dates ymd."
            );
        }

        if (best is Convention.DayFirst or Convention.MonthFirst && column.LooksSwapped)
        {
            string sign =
                "has dates like 2020-03-01 only up to the 12th of a month, and dates like 13/01/2020 only after it. A spreadsheet may have "
                + "swapped day and month in the first kind: export the dates again from their source.";
            if (options.Dates is null or DateOrder.Excel)
            {
                throw new DynRdException(
                    $"Column {column.Name} of {file.Name} {sign} If they are right as they stand, confirm it with --dates dmy or mdy."
                );
            }

            Note("swapped-dates", column, $"{sign} They were read as they stand.");
        }

        if (best == Convention.SerialDate && options.Dates != DateOrder.Excel && column.Role != Role.Date)
        {
            Note(
                "serial-dates",
                column,
                "was read as Excel serial dates, in which 43861 is 2020-01-31. Confirm it with --dates excel."
            );
        }

        if (best < Convention.SerialDate && column.Parser.SawShortYear)
        {
            string order = best switch
            {
                Convention.DayFirst => "day first and ",
                Convention.MonthFirst => "month first and ",
                _ => "",
            };
            Note(
                "two-digit-years",
                column,
                $"has two-digit years, and was read {order}as {1901 + DateText.Pivot} to {2000 + DateText.Pivot}."
            );
        }

        return HasRivalMark(column, best) ? Borrow(column) : best;
    }

    // Every number is like 1,234 or 1.234, so only the rest of the file can tell.
    private Convention Borrow(ColumnSurvey column)
    {
        bool point = Shown(Convention.DecimalPoint),
            comma = Shown(Convention.DecimalComma);
        if (column.FirstMiss(Convention.DecimalPoint) != column.FirstMiss(Convention.DecimalComma))
        {
            throw new DynRdException(
                $"Column {column.Name} of {file.Name} has a decimal point at {file.Place} "
                    + $"{column.FirstMiss(Convention.DecimalComma)} "
                    + $"and a decimal comma at {file.Place} {column.FirstMiss(Convention.DecimalPoint)}. Correct one, "
                    + "or say which is right with --decimal."
            );
        }

        if (!column.SawComma && PointIsSafe)
            return Convention.DecimalPoint;
        if (point == comma)
        {
            throw new DynRdException(
                $"The numbers in column {column.Name} of {file.Name} are all like {(column.SawComma ? "1,234" : "1.234")}, "
                    + "which may be about one or over a thousand. Say what the decimal mark is with --decimal point or --decimal comma."
            );
        }

        if (point ? column.SawComma : column.SawPoint)
        {
            Note(
                "thousands",
                column,
                $"was read with {(point ? "commas" : "points")} between thousands, because other columns have a decimal "
                    + $"{(point ? "point" : "comma")}. If that is wrong, use --decimal."
            );
        }

        return point ? Convention.DecimalPoint : Convention.DecimalComma;
    }

    private bool Shown(Convention mark)
    {
        foreach (ColumnSurvey other in surveys)
        {
            if (
                other.Best() == mark
                && Holds(other, mark)
                && other.Fits(Convention.DecimalPoint) != other.Fits(Convention.DecimalComma)
            )
            {
                return true;
            }
        }

        return false;
    }

    private void Note(string code, ColumnSurvey column, string rest) =>
        notes.Add(new(code, $"Column {column.Name} of {file.Name} {rest}"));
}
