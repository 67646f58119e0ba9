using DynRd.Statistics;
using DynRd.Statistics.Panels;
using static DynRd.Statistics.Wording;

namespace DynRd.Sql.Preparation;

/// <summary>A prepared panel's shape, and what was done to its rows on the way.</summary>
internal sealed record PanelSummary(PanelShape Shape, long RowsRead, IReadOnlyList<Note> Warnings);

/// <summary>Turns what cleaning found into an error, or into a note for everything dropped or assumed.</summary>
internal sealed class TallyReport(Reading reading, Tally tally)
{
    private const int MostSubgroups = 50;

    private readonly PanelInput input = reading.Input;

    /// <summary>A caution that ends in a space, or nothing.</summary>
    private string Sparseness =>
        tally[Irregularity.MissingPeriod].Count is var missing && missing > reading.Rows
            ? $"Gaps cover {Count(missing, "period")}, more than there are rows, so the period may be too short: check --every, and store months as dates, "
                + "not as numbers like 202012. "
            : "";

    public PanelSummary Summary()
    {
        PanelShape shape = tally.Census.Shape(
            [
                .. reading.Covariates.Select((covariate, c) => covariate.Describe(hasMissing: tally.Missing[c] > 0)),
                .. reading.Options.History ? History.Covariates : [],
            ],
            reading.Subgroups?.Names ?? []
        );
        return Error(shape) is { } error
            ? throw new DynRdException(error)
            : new(shape, reading.Rows, [.. Changes(), .. Doubts()]);
    }

    private string Where(Occurrences found) =>
        $"in {Count(found.Units)} of {Count(tally.UnitsRead, "unit")} (the first at {input.At(found.First.Place)})";

    private string? Error(PanelShape shape)
    {
        if (tally[Irregularity.Repeat] is { Count: > 0, First: var (place, before) } repeats)
        {
            return $"In {input.Name}, {Count(repeats.Count, "row")} repeat{(repeats.Count == 1 ? "s" : "")} a unit and period: there are "
                + $"{Count(reading.Rows, "row")} but {Count(reading.Rows - repeats.Count)} distinct "
                + $"(the first pair at {input.At(Math.Min(place, before))} and {input.At(Math.Max(place, before))}). "
                + "Remove the duplicates, add a column to --unit, or give a shorter --every.";
        }

        if (tally[Irregularity.TooLate] is { Count: > 0 } late)
        {
            return $"In {input.Name}, periods run more than {Count(TrajectoryCleaner.MostPeriods)} steps from the start {Where(late)}. "
                + "Check the period there, or give a longer --every.";
        }

        if (reading.Options.Gaps is null && tally[Irregularity.Gap] is { Count: > 0 } gaps)
        {
            return $"There {(gaps.Count == 1 ? "is" : "are")} {Count(gaps.Count, "gap")} in {input.Name}, {Where(gaps)}. {Sparseness}"
                + "A missing outcome cannot be summed: choose --gaps zero, carry or truncate"
                + (
                    reading.Every?.Kind == PeriodKind.Visit
                        ? "."
                        : ", or if a unit's rows simply follow one another, --every visit."
                );
        }

        if (tally[Irregularity.NoTreatment] is { Count: > 0 } untreated)
        {
            return $"In {input.Name}, column {reading.Columns.Treatment} is empty in {Count(untreated.Count, "row")} {Where(untreated)}. "
                + "A missing treatment cannot be summed: fill it in, with 0 where none was taken.";
        }

        if (shape.Units == 0)
            return $"No trajectory in {input.Name} has an outcome to start from. Check --outcome and --gaps.";
        return shape.Subgroups.Count(subgroup => subgroup.Units > 0) is > MostSubgroups and int subgroups
            ? $"Column {reading.Columns.By} gives {Count(subgroups)} subgroups, and --by takes at most {MostSubgroups}. Group its values into fewer."
            : null;
    }

    private static Note About(Occurrences found, string code, string message, long droppedRows = 0) =>
        new(code, message) { Units = found.Units, DroppedRows = droppedRows };

    private IEnumerable<Note> Changes()
    {
        if (reading.Every is null && reading.Step > 1)
        {
            yield return new(
                "period-step",
                $"One period is taken as {Exact(reading.Step)} in column {reading.Columns.Period}, the greatest common step within units. "
                    + "Set another with --every."
            );
        }

        if (tally[Irregularity.OffGrid] is { Count: > 0 } off)
        {
            yield return About(
                off,
                "off-grid-periods",
                $"Put {Count(off.Count, "row")} between steps of {Exact(reading.Step)} into the period begun before, {Where(off)}. "
                    + "If that is wrong, change --every."
            );
        }

        if (tally[Irregularity.EmptyAtEnd] is { Count: > 0 } ends)
        {
            yield return About(
                ends,
                "empty-last-outcomes",
                $"Dropped {Count(ends.Count, "row")} with an empty outcome at the end of a trajectory, {Where(ends)}.",
                ends.Count
            );
        }

        if (tally[Irregularity.NothingToCarry] is { Count: > 0 } starts)
        {
            yield return About(
                starts,
                "empty-first-outcomes",
                $"Dropped {Count(starts.Count, "row")} with no earlier outcome to carry, {Where(starts)}.",
                starts.Count
            );
        }

        if (tally[Irregularity.Gap] is { Count: > 0 } gaps)
        {
            string extent = $"{Count(tally[Irregularity.MissingPeriod].Count, "period")} in {Count(gaps.Count, "gap")}";
            yield return About(
                gaps,
                "gaps",
                reading.Options.Gaps switch
                {
                    Gaps.Zero => $"Counted the outcome as zero for {extent}, {Where(gaps)}.",
                    Gaps.Carry => $"Carried the last outcome over {extent}, {Where(gaps)}.",
                    _ =>
                        $"Dropped {Count(tally[Irregularity.Truncated].Count, "row")} at or after a gap, {Where(gaps)}.",
                },
                tally[Irregularity.Truncated].Count
            );
        }

        if (tally[Irregularity.UnitDropped] is { Count: > 0 } lost)
        {
            yield return About(
                lost,
                "units-dropped",
                $"That leaves no row {Where(lost)}; they are not counted as units."
            );
        }

        if (tally[Irregularity.SubgroupChanged] is { Count: > 0 } changed)
        {
            yield return About(
                changed,
                "subgroup-changes",
                $"Column {reading.Columns.By} changes {Where(changed)}. A unit's first row decides."
            );
        }

        for (int c = 0; c < reading.Covariates.Length; c++)
        {
            if (tally.Missing[c] > 0)
            {
                yield return new(
                    "missing-covariate",
                    $"Column {reading.Covariates[c].Name} is empty in {Count(tally.Missing[c], "eligible row")}. "
                        + "They are kept, with an indicator for being empty."
                );
            }
        }
    }

    private IEnumerable<Note> Doubts()
    {
        if (Sparseness != "")
            yield return new("sparse-periods", Sparseness.TrimEnd());
        if (reading.Units.Lookalikes.Place is { } twin)
        {
            yield return new(
                "lookalike-unit-ids",
                $"The unit at {input.At(twin)} differs from another only in letter case, spaces, leading zeros or type, and counts as a separate one. "
                    + "If such ids are the same unit, spell them alike: a split trajectory biases the estimate."
            );
        }

        if (reading.NearTies.Place(reading.RunningRange) is { } near)
        {
            yield return new(
                "near-ties",
                $"Readings such as that at {input.At(near)} miss the cutoff by a rounding error, which puts them on the other side than a tie. "
                    + $"If they equal it, the estimate is biased: round column {reading.Columns.Running}, or move --cutoff between two readings."
            );
        }

        (string, ColumnRange)[] ranges =
        [
            (reading.Columns.Running, reading.RunningRange),
            (reading.Columns.Outcome, reading.OutcomeRange),
        ];
        foreach ((string column, ColumnRange range) in ranges)
        {
            if (range.StrayCode is { } code)
            {
                yield return new(
                    "missing-value-code",
                    $"Column {column} has values made of nines, far from all others (the first at {input.At(code)}), which are used as numbers. "
                        + "If they mean unknown, name them in --missing or make them NULL."
                );
            }
        }
    }
}
