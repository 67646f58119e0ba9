using DynRd.Pipeline.Hosting;
using DynRd.Statistics;

namespace DynRd.Pipeline.Output;

/// <summary>Prints an estimate's results: everything for programs, and what reads at a glance for people.</summary>
internal static class ResultPrinter
{
    private static readonly string[] Headline =
    [
        "method",
        "gamma",
        "subgroup",
        "estimate",
        "std_error",
        "robust_estimate",
        "ci_lower",
        "ci_upper",
        "excluded_lower",
        "excluded_upper",
        "p_value",
        "outcome_jump",
        "treatment_jump",
        "bandwidth",
        "units_in_window",
        "rows_in_window",
        "decision",
    ];

    public static void Print(AnalysisResult result, EstimateOptions options, OutputFormat format, Terminal terminal)
    {
        foreach (Note warning in result.Notes)
            terminal.Warn(warning);
        TextWriter output = terminal.Out;
        switch (format)
        {
            case OutputFormat.Json:
                output.Write(ResultJson.Text(writer => ResultJson.Write(writer, result), indented: true) + "\n");
                break;
            case OutputFormat.Csv:
                // A CSV file is one table, so the rest goes beside it.
                TableWriter.Write(output, ResultTable.Of(result.Estimates, ResultFields.Estimate), format);
                using (var rest = new StringWriter())
                {
                    PrintDetails(rest, result, OutputFormat.Table);
                    Array.ForEach(rest.ToString().Split('\n', StringSplitOptions.RemoveEmptyEntries), terminal.Say);
                }

                break;
            case OutputFormat.Table:
                PrintGlance(output, result, options);
                PrintDetails(output, result, format);
                break;
            default:
                TableWriter.Write(output, WithoutEmptyColumns(result.Estimates, Headline.Select(Column)), format);
                PrintDetails(output, result, format);
                break;
        }
    }

    private static Field<Estimate> Column(string name) => ResultFields.Estimate.First(field => field.Name == name);

    private static ResultTable WithoutEmptyColumns<T>(IReadOnlyList<T> items, IEnumerable<Field<T>> fields) =>
        ResultTable.Of(items, fields.Where(field => items.Any(item => field.Get(item) is not null)));

    private static void PrintGlance(TextWriter output, AnalysisResult result, EstimateOptions options)
    {
        void Line(string text) => output.Write(Escape.Terminal(text) + "\n");

        Estimate first = result.Estimates.FirstOrDefault(estimate => estimate.Method == Method.Dynamic)
            ?? result.Estimates[0];
        string label = Analysis.Label(first.Method, first.Gamma);
        if (result.Estimates.Count == 1)
        {
            Line($"Effect on {options.Outcome ?? "outcome"}, {Narrative.Rule(options)} ({label})");
            Line("");
            foreach ((string name, string value) in Figures(first, options))
                Line($"  {name, -20} {value}");
            Line("");
            Line(Narrative.Meaning(first, options));
        }
        else
        {
            Line($"Effect on {options.Outcome ?? "outcome"}, {Narrative.Rule(options)}");
            Line(
                $"{Wording.Count(first.Units, "unit")}, {Wording.Count(first.Rows, "row")}; {Wording.Percent(first.Level)} {first.Interval.Name()} intervals"
            );
            Line("");
            TableWriter.Write(
                output,
                WithoutEmptyColumns(result.Estimates, Headline.Select(Column)),
                OutputFormat.Table
            );
            Line("");
            Line($"First row for {label}. {Narrative.Meaning(first, options)}");
        }

        if (first.Advice is { } advice)
            Line(advice);
    }

    private static IEnumerable<(string Name, string Value)> Figures(Estimate e, EstimateOptions options)
    {
        static string Number(double? value) => Wording.Number(value.GetValueOrDefault(), 5);
        static string WithError(double? value, double? error) => $"{Number(value)} (standard error {Number(error)})";

        yield return ("Estimate", WithError(e.Effect, e.StdError));
        if (e.RobustEstimate is not null)
            yield return ("Robust estimate", WithError(e.RobustEstimate, e.RobustStdError));
        yield return (
            $"{Wording.Percent(e.Level)} interval",
            $"{Narrative.Interval(e)} ({e.Interval.Name()}{(e.PValue is { } p ? $", p = {Wording.Number(p, 2)}" : "")})"
        );
        yield return ("Outcome jump", Number(e.OutcomeJump));
        yield return ("Treatment jump", Number(e.TreatmentJump));
        if (e.OutcomePerCutoffUnit is not null)
        {
            yield return (
                $"Cutoff {(Narrative.TowardsMore(options) == "lowering" ? "lower" : "higher")} by 1",
                $"outcome {Number(e.OutcomePerCutoffUnit)}, treatments {Number(e.TreatmentsPerCutoffUnit)}, per unit"
            );
        }

        yield return ("Bandwidth", $"{Number(e.Bandwidth)} ({e.Kernel.Name()} kernel, {e.Vcov.Name()} errors)");
        yield return (
            "In the window",
            $"{Wording.Count(e.UnitsInWindow)} of {Wording.Count(e.Units, "unit")}, {Wording.Count(e.RowsInWindow)} of {Wording.Count(e.Rows, "row")}"
        );
    }

    private static void PrintDetails(TextWriter output, AnalysisResult result, OutputFormat format)
    {
        void Section<T>(string title, IReadOnlyList<T> items, IEnumerable<Field<T>> fields)
        {
            if (items.Count == 0)
                return;
            output.Write($"\n{TableStyle.For(format).Escape(title)}\n\n");
            TableWriter.Write(output, WithoutEmptyColumns(items, fields) with { Digits = 4 }, format);
        }

        Section("Do the subgroups differ?", result.SubgroupTests, ResultFields.SubgroupTest);
        foreach (Estimate estimate in result.Estimates)
        {
            Section(
                $"Jumps by lag ({Analysis.Label(estimate.Method, estimate.Gamma, estimate.Subgroup)})",
                estimate.Lags,
                [
                    new("lag", lag => $"{lag.Lag}{(lag.AndLater ? "+" : "")}"),
                    .. ResultFields.Lag.Where(field => field.Name is not ("lag" or "and_later")),
                ]
            );
        }

        foreach (
            IGrouping<string, Diagnostic> checks in result.Diagnostics.GroupBy(check =>
                Analysis.Label(check.Method, check.Gamma)
            )
        )
        {
            Section(
                $"Checks ({checks.Key})",
                [.. checks],
                ResultFields.Diagnostic.Where(field => field.Name is "name" or "status" or "p_value" or "message")
            );
        }
    }
}
