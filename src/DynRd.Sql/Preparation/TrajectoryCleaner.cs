using DynRd.Sql.Blocks;
using DynRd.Statistics;
using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Preparation;

/// <summary>Numbers each unit's periods, drops its empty last outcomes and applies the rule for gaps. An instance serves one thread.</summary>
internal sealed class TrajectoryCleaner(Reading reading)
{
    public const int MostPeriods = 1_000_000;

    /// <summary>A period this close below a grid point, in steps, is on it: 0.3 / 0.1 is not quite 3.</summary>
    private const double Slack = 1e-6;

    private readonly BlockBuilder output = new(reading.Covariates.Length);
    private readonly int width = RawBlock.FirstCovariate + reading.Covariates.Length;
    private int[] periods = [];

    public Tally Tally { get; } = new(reading.Subgroups?.Names.Count ?? 0, reading.Covariates.Length);

    /// <summary>Cleans the units of a block as it was read, handing over a clean one whenever one is full and at the end.</summary>
    public void Clean(RawBlock input, Action<PanelBlock> take)
    {
        for (int unit = 0; unit < input.Units; unit++)
        {
            Tally.UnitsRead++;
            ReadOnlySpan<double> rows = input.Unit(unit);
            if (Number(rows))
                Copy(rows);

            // Carrying outcomes over long gaps can make a block far larger than the one read.
            if (output.Units > 0 && (unit == input.Units - 1 || output.Rows >= 4 * PanelBlock.TargetRows))
                take(output.Finish());
        }
    }

    private void Note(Irregularity kind, ReadOnlySpan<double> rows, int row, long count = 1) =>
        Tally[kind]
            .Add(
                Tally.UnitsRead,
                rows[row * width + RawBlock.Place],
                count,
                row > 0 ? rows[(row - 1) * width + RawBlock.Place] : 0
            );

    /// <summary>Finds each row's t; false if the unit cannot be numbered.</summary>
    private bool Number(ReadOnlySpan<double> rows)
    {
        Span<int> t = Buffers.Take(ref periods, rows.Length / width);
        double origin = reading.Options.Origin == Origin.Calendar ? reading.FirstPeriod : rows[RawBlock.Period],
            step = reading.Step;
        bool byVisit = reading.Every?.Kind == PeriodKind.Visit,
            sound = true;
        for (int row = 0; row < t.Length; row++)
        {
            double period = rows[row * width + RawBlock.Period],
                exact = byVisit ? row : (period - origin) / step,
                whole = Math.Floor(exact + Slack);
            if (!(whole < MostPeriods))
            {
                Note(Irregularity.TooLate, rows, row);
                return false;
            }

            t[row] = (int)whole;
            if (exact - whole > Slack)
                Note(Irregularity.OffGrid, rows, row);
            if (row > 0 && (t[row] == t[row - 1] || period == rows[(row - 1) * width + RawBlock.Period]))
            {
                Note(Irregularity.Repeat, rows, row);
                sound = false;
            }
        }

        return sound;
    }

    private void Copy(ReadOnlySpan<double> rows)
    {
        int count = rows.Length / width,
            end = count,
            first = 0;
        while (end > 0 && double.IsNaN(rows[(end - 1) * width + RawBlock.Outcome]))
            end--;
        if (end < count)
            Note(Irregularity.EmptyAtEnd, rows, end, count - end);
        while (
            reading.Options.Gaps == Gaps.Carry && first < end && double.IsNaN(rows[first * width + RawBlock.Outcome])
        )
        {
            Note(Irregularity.NothingToCarry, rows, first++);
        }

        int row = first,
            shift = reading.Options.Origin == Origin.Unit && first < end ? periods[first] : 0;
        for (double last = 0; row < end; row++)
        {
            ReadOnlySpan<double> cells = rows.Slice(row * width, width);
            bool empty = double.IsNaN(cells[RawBlock.Outcome]),
                skipped = row > first && periods[row] > periods[row - 1] + 1;
            if (empty || skipped)
            {
                Note(Irregularity.Gap, rows, row, empty && skipped ? 2 : 1);
                Note(
                    Irregularity.MissingPeriod,
                    rows,
                    row,
                    (empty ? 1 : 0) + (skipped ? periods[row] - periods[row - 1] - 1 : 0)
                );
                if (reading.Options.Gaps == Gaps.Truncate)
                {
                    Note(Irregularity.Truncated, rows, row, end - row);
                    break;
                }

                // A period without a row is ineligible and untreated, and needs a row only to hold a carried outcome.
                for (
                    int t = skipped && reading.Options.Gaps == Gaps.Carry ? periods[row - 1] + 1 : periods[row];
                    t < periods[row];
                    t++
                )
                {
                    output.AddRow(t - shift, Distances.Ineligible, last, 0, isFilled: true);
                }
            }

            last =
                !empty ? cells[RawBlock.Outcome]
                : reading.Options.Gaps == Gaps.Carry ? last
                : 0;
            bool isBlank =
                empty
                && cells[RawBlock.Distance] == Distances.Ineligible
                && cells[RawBlock.Treatment] is 0 or double.NaN;
            if (!isBlank || row == first || reading.Options.Gaps == Gaps.Carry)
                CopyRow(rows, row, periods[row] - shift, last);
        }

        if (row == first)
        {
            Note(Irregularity.UnitDropped, rows, 0);
            return;
        }

        output.EndUnit((int)rows[RawBlock.Subgroup]);
        Tally.Census.AddUnit((int)rows[RawBlock.Subgroup], row - first, periods[row - 1] - shift);
    }

    private void CopyRow(ReadOnlySpan<double> rows, int row, int period, double outcome)
    {
        ReadOnlySpan<double> cells = rows.Slice(row * width, width);
        (double distance, double treatment) = (cells[RawBlock.Distance], cells[RawBlock.Treatment]);
        if (double.IsNaN(treatment))
        {
            // A row with nothing in it is the same as no row, and has been counted as a gap.
            if (distance != Distances.Ineligible || !double.IsNaN(cells[RawBlock.Outcome]))
                Note(Irregularity.NoTreatment, rows, row);
            treatment = 0;
        }

        if (cells[RawBlock.Subgroup] != rows[RawBlock.Subgroup])
            Note(Irregularity.SubgroupChanged, rows, row);
        int at = output.AddRow(period, distance, outcome, treatment, isFilled: double.IsNaN(cells[RawBlock.Outcome]));
        for (int c = 0; c < reading.Covariates.Length; c++)
        {
            double value = cells[RawBlock.FirstCovariate + c];
            if (double.IsNaN(value) && distance != Distances.Ineligible)
                Tally.Missing[c]++;
            output.Covariates[c][at] =
                double.IsNaN(value) && reading.Covariates[c].LevelCount is > 0 and int levels ? levels : value;
        }
    }
}
