using DynRd.Pipeline.Output;
using DynRd.Statistics;

namespace DynRd.Pipeline.Simulation.Coverage;

/// <summary>Prints a coverage run. The fields' names are a contract: add, never rename.</summary>
internal static class CoverageTable
{
    private static readonly string[] CellKeys = ["variant", "method", "gamma", "units"];

    private static readonly string[] ForPeople =
    [
        .. CellKeys,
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

    public static IReadOnlyList<Field<CoverageRow>> Fields { get; } =
    [
        new("variant", r => r.Variant),
        new("method", r => r.Method.Name()),
        new("interval", r => r.Interval.Name()),
        new("gamma", r => r.Gamma),
        new("units", r => (long)r.Units),
        new("replications", r => (long)r.Replications),
        new("truth", r => r.Truth?.Effect),
        new("truth_std_error", r => r.Truth?.StdError),
        new("coverage", r => r.Coverage),
        new("coverage_std_error", r => r.ErrorOf(r.Coverage)),
        new("target", r => r.Target),
        new("target_coverage", r => r.TargetCoverage),
        new("median_width", r => r.MedianWidth),
        new("mean_estimate", r => r.MeanEstimate),
        new("median_estimate", r => r.MedianEstimate),
        new("bias", r => r.MeanEstimate - r.Truth?.Effect),
        new("std_dev", r => r.StdDev),
        new("median_std_error", r => r.MedianStdError),
        new("median_bandwidth", r => r.MedianBandwidth),
        new("power", r => r.Power),
        new("unbounded", r => (long)r.Unbounded),
        new("failures", r => (long)r.Failures),
        new("mean_outcome_per_cutoff_unit", r => r.MeanOutcomePerCutoffUnit),
        new("true_outcome_per_cutoff_unit", r => r.Truth?.OutcomePerCutoffUnit),
        new("mean_treatments_per_cutoff_unit", r => r.MeanTreatmentsPerCutoffUnit),
        new("true_treatments_per_cutoff_unit", r => r.Truth?.TreatmentsPerCutoffUnit),
    ];

    public static void Write(TextWriter output, IReadOnlyList<CoverageRow> rows, OutputFormat format)
    {
        foreach ((int index, ResultTable table) in Tables(rows, format).Index())
        {
            output.Write(index == 0 ? "" : "\n");
            TableWriter.Write(output, table, format);
        }
    }

    /// <summary>Programs get one table, with two columns for each check. People get the main columns, and the checks in a second table.</summary>
    public static ResultTable[] Tables(IReadOnlyList<CoverageRow> rows, OutputFormat format)
    {
        string[] checks = [.. rows.SelectMany(row => row.Checks.Keys).Distinct()];
        if (format.IsForPrograms())
            return [ResultTable.Of(rows, Fields.Concat(checks.SelectMany(CheckFields)))];

        ResultTable main = SimulationTable.Of(rows, Fields.Where(field => ForPeople.Contains(field.Name)), format) with
        {
            Digits = 4,
        };
        if (checks.Length == 0)
            return [main];

        CheckRow[] checkRows =
        [
            .. rows.DistinctBy(row => (row.Variant, row.Method, row.Gamma, row.Units))
                .SelectMany(row => row.Checks.Select(check => new CheckRow(row, check.Key, check.Value))),
        ];
        Field<CheckRow>[] fields =
        [
            .. Fields
                .Where(field => CellKeys.Contains(field.Name))
                .Select(field => new Field<CheckRow>(field.Name, c => field.Get(c.Row))),
            new("check", c => c.Name),
            new("rejection_rate", c => c.Rate.RejectionRate),
            new("not_evaluated", c => (long)c.Rate.NotEvaluated),
        ];
        return [main, SimulationTable.Of(checkRows, fields, format)];
    }

    private static IEnumerable<Field<CoverageRow>> CheckFields(string check) =>
        [
            new($"{check.Replace('-', '_')}_rejection_rate", r => r.Checks.GetValueOrDefault(check)?.RejectionRate),
            new($"{check.Replace('-', '_')}_not_evaluated", r =>
                (long?)r.Checks.GetValueOrDefault(check)?.NotEvaluated
            ),
        ];

    private sealed record CheckRow(CoverageRow Row, string Name, CheckRate Rate);
}
