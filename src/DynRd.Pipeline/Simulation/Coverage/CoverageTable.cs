using DynRd.Pipeline.Output;
using DynRd.Statistics;

namespace DynRd.Pipeline.Simulation.Coverage;

/// <summary>Prints a coverage run. The fields' names are a contract: add, never rename.</summary>
internal static class CoverageTable
{
    // Monte Carlo error leaves no meaning in further digits.
    private const int DigitsForPeople = 4;

    // The fields that name a fit. Its intervals share its checks.
    private static readonly string[] FitFields = ["variant", "method", "gamma", "units"];

    private static readonly string[] MainFields =
    [
        .. FitFields,
        "interval",
        "truth",
        "coverage",
        "coverage_std_error",
        "target",
        "target_coverage",
        "median_width",
        "bias",
        "power",
        "failures",
    ];

    private static readonly Field<CoverageRow>[] Fields =
    [
        new("variant", row => row.Variant),
        new("method", row => row.Method.Name()),
        new("interval", row => row.Interval.Name()),
        new("gamma", row => row.Gamma),
        new("units", row => (long)row.Units),
        new("replications", row => (long)row.Replications),
        new("truth", row => row.Truth?.Effect),
        new("truth_std_error", row => row.Truth?.StdError),
        new("coverage", row => row.Coverage),
        new("coverage_std_error", row => row.ErrorOf(row.Coverage)),
        new("target", row => row.Target),
        new("target_coverage", row => row.TargetCoverage),
        new("median_width", row => row.MedianWidth),
        new("mean_estimate", row => row.MeanEstimate),
        new("median_estimate", row => row.MedianEstimate),
        new("bias", row => row.MeanEstimate - row.Truth?.Effect),
        new("std_dev", row => row.StdDev),
        new("median_std_error", row => row.MedianStdError),
        new("median_bandwidth", row => row.MedianBandwidth),
        new("power", row => row.Power),
        new("unbounded", row => (long)row.Unbounded),
        new("failures", row => (long)row.Failures),
        new("mean_outcome_per_cutoff_unit", row => row.MeanOutcomePerCutoffUnit),
        new("true_outcome_per_cutoff_unit", row => row.Truth?.OutcomePerCutoffUnit),
        new("mean_treatments_per_cutoff_unit", row => row.MeanTreatmentsPerCutoffUnit),
        new("true_treatments_per_cutoff_unit", row => row.Truth?.TreatmentsPerCutoffUnit),
    ];

    private static readonly Field<CoverageRow> InformativeGaps = new("informative_gaps_rate", row =>
        row.InformativeGapsRate
    );

    public static void Write(TextWriter output, IReadOnlyList<CoverageRow> rows, OutputFormat format)
    {
        foreach ((int index, ResultTable table) in Tables(rows, format).Index())
        {
            if (index > 0)
                output.Write('\n');
            TableWriter.Write(output, table, format);
        }
    }

    /// <summary>
    /// Programs get one table, with two columns for each check. People get the main columns, and the checks in a second
    /// table. Both get the rate of the note on informative gaps when some variant can raise it.
    /// </summary>
    public static ResultTable[] Tables(IReadOnlyList<CoverageRow> rows, OutputFormat format)
    {
        string[] checks = [.. rows.SelectMany(row => row.Checks.Keys).Distinct()];
        Field<CoverageRow>[] notes = rows.Any(row => row.InformativeGapsRate is not null) ? [InformativeGaps] : [];
        if (format.IsForPrograms())
            return [ResultTable.Of(rows, [.. Fields, .. notes, .. checks.SelectMany(FieldsOfCheck)])];

        Field<CoverageRow>[] mainFields = [.. Named(MainFields), .. notes];
        ResultTable main = SimulationTable.Of(rows, mainFields, format) with { Digits = DigitsForPeople };
        return checks.Length == 0 ? [main] : [main, ChecksTable(rows, format)];
    }

    private static IEnumerable<Field<CoverageRow>> Named(string[] names) =>
        Fields.Where(field => names.Contains(field.Name));

    private static IEnumerable<Field<CoverageRow>> FieldsOfCheck(string check)
    {
        string prefix = check.Replace('-', '_');
        CheckRate? Rate(CoverageRow row) => row.Checks.GetValueOrDefault(check);
        yield return new Field<CoverageRow>($"{prefix}_rejection_rate", row => Rate(row)?.RejectionRate);
        yield return new Field<CoverageRow>($"{prefix}_not_evaluated", row => (long?)Rate(row)?.NotEvaluated);
    }

    private static ResultTable ChecksTable(IReadOnlyList<CoverageRow> rows, OutputFormat format)
    {
        static Field<CheckRow> OfFit(Field<CoverageRow> field) => new(field.Name, check => field.Get(check.Fit));

        IEnumerable<CheckRow> checkRows =
            from fit in rows.DistinctBy(row => (row.Variant, row.Method, row.Gamma, row.Units))
            from check in fit.Checks
            select new CheckRow(fit, check.Key, check.Value);
        Field<CheckRow>[] fields =
        [
            .. Named(FitFields).Select(OfFit),
            new("check", check => check.Name),
            new("rejection_rate", check => check.Rate.RejectionRate),
            new("not_evaluated", check => (long)check.Rate.NotEvaluated),
        ];
        return SimulationTable.Of([.. checkRows], fields, format);
    }

    /// <summary>One check of one fit.</summary>
    private sealed record CheckRow(CoverageRow Fit, string Name, CheckRate Rate);
}
