using DynRd.Sql.Native;
using DynRd.Statistics;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Preparation;

/// <summary>Reads the cells of each row, and learns what only the whole input can tell: its step, first period, range and categories.</summary>
internal sealed class Reading
{
    private readonly PeriodReader? periods;
    private readonly long[] rowsBySide = new long[2];
    private double commonStep;

    public Reading(PanelInput input, EstimateOptions options, PanelColumns columns)
    {
        (Input, Options, Columns, Units) = (input, options, columns, new(input, columns.Unit));
        Every = options.Every is null ? null : PeriodLength.Parse(options.Every);
        periods = columns.Period is null ? null : new(input, columns.Period, Every);
        NearTies = new(Distances.Side(Distances.Of(0, 0, options.Rule)));
        Subgroups = columns.By is null ? null : new(input, columns.By);
        Covariates = Array.ConvertAll(columns.Covariates, covariate => new CovariateReader(
            input,
            covariate.Name,
            covariate.IsFactor
        ));
    }

    public PanelInput Input { get; }

    public EstimateOptions Options { get; }

    public PanelColumns Columns { get; }

    public PeriodLength? Every { get; }

    public UnitTracker Units { get; }

    public Levels? Subgroups { get; }

    public CovariateReader[] Covariates { get; }

    public ColumnRange RunningRange { get; } = new();

    public ColumnRange OutcomeRange { get; } = new();

    public NearTies NearTies { get; }

    public long Rows { get; private set; }

    public double FirstPeriod { get; private set; } = double.PositiveInfinity;

    /// <summary>The length of a period, in the numbers that <see cref="PeriodReader"/> gives.</summary>
    public double Step => Every is { Kind: PeriodKind.Number } given ? given.Size : Math.Max(commonStep, 1);

    /// <summary>Whether the rows still unread can no longer change the step, the origin or the numbering of categories.</summary>
    public bool IsSettled =>
        (Every is not null || commonStep == 1)
        && Options.Origin == Origin.Unit
        && Subgroups is null
        && Covariates.Length == 0;

    /// <summary>Reads a row whose columns are those of <see cref="PanelColumns.All"/> into one of a <see cref="RawBlock"/>.</summary>
    public void AddRow(Statement row, long place, Span<double> into)
    {
        Rows++;
        int next = Columns.Unit.Length;
        into[RawBlock.Place] = place;
        into[RawBlock.Period] = periods?.Read(row[next++], place) ?? 0;
        double running = Number(row[next++], place, Columns.Running, mayBeInfinite: true);
        OutcomeRange.Add(into[RawBlock.Outcome] = Number(row[next++], place, Columns.Outcome), place);
        double? treatment = Columns.Treatment is { } taken ? Number(row[next++], place, taken) : null;
        double cutoff = Columns.Cutoff is { } own
            ? Number(row[next++], place, own)
            : Options.Cutoff.GetValueOrDefault();
        if (double.IsNaN(cutoff) && !double.IsNaN(running))
        {
            throw Input.Fault(
                place,
                Columns.Cutoff!,
                "is empty beside a running value. Fill in the cutoff, or empty the running value too."
            );
        }

        double distance = into[RawBlock.Distance] = Columns.Cutoff is null
            ? Distances.Of(running, cutoff, Options.Rule)
            : Distances.Of(Difference(running, cutoff), 0, Options.Rule);
        if (double.IsPositiveInfinity(distance))
        {
            throw Input.Fault(
                place,
                Columns.Running,
                "is infinite on the treated side. To mark a row ineligible, leave it empty."
            );
        }

        if (distance != Distances.Ineligible)
        {
            rowsBySide[Distances.Side(distance)]++;
            RunningRange.Add(running, place);
            NearTies.Add(distance, cutoff, place);
        }

        into[RawBlock.Treatment] = treatment ?? Distances.Side(distance);
        into[RawBlock.Subgroup] = Subgroups?.Of(row[next++], place) ?? 0;
        for (int c = 0; c < Covariates.Length; c++)
            into[RawBlock.FirstCovariate + c] = Covariates[c].Read(row[next++], place);
    }

    /// <summary>Takes note of a unit's periods, which are in order.</summary>
    public void AddUnit(ReadOnlySpan<double> rows, int width)
    {
        FirstPeriod = Math.Min(FirstPeriod, rows[RawBlock.Period]);
        for (int at = width; Every is null && commonStep != 1 && at < rows.Length; at += width)
        {
            for (double rest = rows[at + RawBlock.Period] - rows[at - width + RawBlock.Period]; rest > 0; )
                (commonStep, rest) = (rest, commonStep % rest);
        }
    }

    public void RequireRowsOnBothSides()
    {
        if (Rows == 0)
            throw new DynRdException($"There are no rows in {Input.Name}. Check that it is the input you meant.");
        if (rowsBySide[0] + rowsBySide[1] == 0)
        {
            throw new DynRdException(
                $"Column {Columns.Running} of {Input.Name} is empty in every row. Check --running."
            );
        }

        if (rowsBySide[0] > 0 && rowsBySide[1] > 0)
            return;

        string side = rowsBySide[0] == 0 ? "untreated" : "treated";
        throw new DynRdException(
            Options.Cutoff is { } cutoff
                ? $"The cutoff {Wording.Exact(cutoff)} leaves no row of {Input.Name} on the {side} side: column {Columns.Running} runs from "
                    + $"{Wording.Number(RunningRange.Lowest, 6)} to {Wording.Number(RunningRange.Highest, 6)}. "
                    + "Give a --cutoff inside that range, in the same units."
                : $"The cutoffs in column {Columns.Cutoff} leave no row of {Input.Name} on the {side} side. "
                    + $"Check that they are in the units of {Columns.Running}."
        );
    }

    // 5.8 − 5.7 and 6.6 − 6.5 differ in their last bits, and would count as two distinct distances. Fourteen digits are kept.
    private static double Difference(double running, double cutoff)
    {
        double scale = Math.Pow(10, 13 - Math.Floor(Math.Log10(Math.Max(Math.Abs(running), Math.Abs(cutoff)))));
        return Math.Round((running - cutoff) * scale) / scale is var rounded && double.IsFinite(rounded)
            ? rounded
            : running - cutoff;
    }

    private double Number(Value cell, long place, string column, bool mayBeInfinite = false)
    {
        if (!Cells.TryNumber(cell, out double number))
        {
            throw Input.Fault(
                place,
                column,
                "holds text where a number belongs. Correct it, or leave it empty if it is unknown."
            );
        }

        return mayBeInfinite || !double.IsInfinity(number)
            ? number
            : throw Input.Fault(place, column, "is infinite. Correct it, or leave it empty.");
    }
}
