using DynRd.Sql.Blocks;
using DynRd.Statistics;
using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Preparation;

/// <summary>
/// Numbers each unit's periods, drops its empty last outcomes and applies the rule for gaps. An instance serves one
/// thread.
/// </summary>
internal sealed class TrajectoryCleaner(InputScan scan)
{
    public const int MostPeriods = 1_000_000;

    /// <summary>A period this close below a grid point, in steps, is on it: 0.3 / 0.1 is not quite 3.</summary>
    private const double Slack = 1e-6;

    /// <summary>
    /// Carrying outcomes over long gaps can make a block far larger than the one read; it is then cut here.
    /// </summary>
    private const int MostRowsOfABlock = 4 * PanelBlock.TargetRows;

    private readonly BlockBuilder output = new(scan.Options, scan.Covariates.Length);
    private readonly Gaps? gapRule = scan.Options.Gaps;
    private readonly double[] skippedPeriod = SkippedPeriod(scan.Covariates.Length);

    /// <summary>t for each row of the current unit.</summary>
    private int[] periods = [];

    public CleaningCounts Counts { get; } = new(scan.Subgroups?.Names.Count ?? 0, scan.Covariates.Length);

    /// <summary>
    /// Cleans the units of a block as it was read, handing over a clean one when one is full and at the end.
    /// </summary>
    public void Clean(RawBlock input, Action<PanelBlock> take)
    {
        for (int number = 0; number < input.Units; number++)
        {
            Counts.UnitsRead++;
            RawUnit unit = input[number];
            if (NumberPeriods(unit))
                CopyUnit(unit);
            if (output.Rows >= MostRowsOfABlock)
                take(output.Finish());
        }

        if (output.Units > 0)
            take(output.Finish());
    }

    private static double[] SkippedPeriod(int covariates)
    {
        double[] cells = new double[RawRow.Width(covariates)];
        foreach (PanelColumn column in PanelColumn.RowValues)
            new RawRow(cells)[column] = column.InSkippedPeriod;
        return cells;
    }

    /// <summary>A row with no reading, no treatment and no outcome says no more than a skipped period.</summary>
    private static bool IsBlank(RawRow row) => !row.HasOutcome && !row.IsEligible && row.Treatment is 0 or double.NaN;

    /// <summary>Finds each row's t; false if the unit cannot be numbered.</summary>
    private bool NumberPeriods(RawUnit unit)
    {
        Span<int> t = Buffers.Take(ref periods, unit.Count);
        double origin = scan.Options.Origin == Origin.Calendar ? scan.FirstPeriod : unit[0].Period;
        double step = scan.Step;
        bool byVisit = scan.Every?.Kind == PeriodKind.Visit;
        bool hasRepeats = false;
        for (int row = 0; row < t.Length; row++)
        {
            double period = unit[row].Period;
            double steps = byVisit ? row : (period - origin) / step;
            double whole = Math.Floor(steps + Slack);
            if (!(whole < MostPeriods))
            {
                Count(Irregularity.TooLate, unit, row);
                return false;
            }

            t[row] = (int)whole;
            if (steps - whole > Slack)
                Count(Irregularity.OffGrid, unit, row);
            if (row > 0 && (t[row] == t[row - 1] || period == unit[row - 1].Period))
            {
                Count(Irregularity.RepeatedPeriod, unit, row);
                hasRepeats = true;
            }
        }

        return !hasRepeats;
    }

    private void CopyUnit(RawUnit unit)
    {
        int end = DropEmptyEnd(unit);
        int first = gapRule == Gaps.Carry ? DropEmptyStart(unit, end) : 0;
        end = CountGaps(unit, first, end);
        if (first == end)
        {
            Count(Irregularity.UnitDropped, unit, row: 0);
            return;
        }

        int origin = scan.Options.Origin == Origin.Unit ? periods[first] : 0;
        double lastOutcome = 0;
        for (int row = first; row < end; row++)
        {
            // A skipped period is ineligible and untreated, and needs a row only to hold a carried outcome.
            if (gapRule == Gaps.Carry && row > first)
                CarryOver(periods[row - 1] + 1 - origin, periods[row] - origin, lastOutcome);
            if (gapRule != Gaps.Carry && row > first && IsBlank(unit[row]))
                continue;
            CopyRow(unit, row, periods[row] - origin, standIn: gapRule == Gaps.Carry ? lastOutcome : 0);
            lastOutcome = unit[row].Outcome;
        }

        int subgroup = unit[0].Subgroup;
        output.EndUnit(subgroup);
        Counts.Kept.AddUnit(subgroup, end - first, periods[end - 1] - origin);
    }

    /// <summary>Gives the end of the rows up to the last outcome.</summary>
    private int DropEmptyEnd(RawUnit unit)
    {
        int end = unit.Count;
        while (end > 0 && !unit[end - 1].HasOutcome)
            end--;
        if (end < unit.Count)
            Count(Irregularity.EmptyAtEnd, unit, end, times: unit.Count - end);
        return end;
    }

    /// <summary>Gives the first row that has an outcome to carry.</summary>
    private int DropEmptyStart(RawUnit unit, int end)
    {
        int first = 0;
        while (first < end && !unit[first].HasOutcome)
            first++;
        for (int row = 0; row < first; row++)
            Count(Irregularity.NothingToCarry, unit, row);
        return first;
    }

    /// <summary>Gives the end of the rows that the rule for gaps keeps.</summary>
    private int CountGaps(RawUnit unit, int first, int end)
    {
        for (int row = first; row < end; row++)
        {
            int empty = unit[row].HasOutcome ? 0 : 1;
            int skipped = row > first ? periods[row] - periods[row - 1] - 1 : 0;
            if (empty + skipped == 0)
                continue;
            Count(Irregularity.Gap, unit, row, times: empty + Math.Min(skipped, 1));
            Count(Irregularity.MissingPeriod, unit, row, times: empty + skipped);
            if (gapRule == Gaps.Truncate)
            {
                Count(Irregularity.Truncated, unit, row, times: end - row);
                return row;
            }
        }

        return end;
    }

    /// <summary>
    /// Adds rows for the periods from <paramref name="start"/> up to, not including, <paramref name="end"/>.
    /// </summary>
    private void CarryOver(int start, int end, double outcome)
    {
        var row = new RawRow(skippedPeriod) { Outcome = outcome };
        for (int period = start; period < end; period++)
            output.AddRow(period, row);
    }

    /// <summary>Fills in the row's empty cells, in place, and adds it.</summary>
    private void CopyRow(RawUnit unit, int number, int period, double standIn)
    {
        RawRow row = unit[number];
        if (double.IsNaN(row.Treatment))
        {
            // A blank row has been counted as a gap.
            if (!IsBlank(row))
                Count(Irregularity.NoTreatment, unit, number);
            row.Treatment = 0;
        }

        row[PanelColumn.Observed] = row.HasOutcome ? 1 : 0;
        if (!row.HasOutcome)
            row.Outcome = standIn;
        if (row.Subgroup != unit[0].Subgroup)
            Count(Irregularity.SubgroupChanged, unit, number);
        for (int covariate = 0; covariate < scan.Covariates.Length; covariate++)
        {
            if (!double.IsNaN(row.Covariates[covariate]))
                continue;
            if (row.IsEligible)
                Counts.MissingCovariates[covariate]++;
            row.Covariates[covariate] = scan.Covariates[covariate].Missing;
        }

        output.AddRow(period, row);
    }

    private void Count(Irregularity kind, RawUnit unit, int row, long times = 1) =>
        Counts[kind].Add(Counts.UnitsRead, times, unit[row].Place, placeBefore: row > 0 ? unit[row - 1].Place : 0);
}
