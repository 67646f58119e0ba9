using DynRd.Pipeline.Output;
using DynRd.Pipeline.Reporting.Figures;
using DynRd.Pipeline.Reporting.Pages;
using DynRd.Pipeline.Reporting.Privacy;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Sections;

/// <summary>The checks on the design, in a table for each estimate that was checked.</summary>
internal static class CheckTables
{
    public static IEnumerable<Table> Of(ReportSubject subject) =>
        subject
            .Result.Diagnostics.GroupBy(check => EstimateText.Label(check.Method, check.Gamma))
            .Select(checks => ForOneEstimate(checks.Key, checks, subject.Gate));

    /// <summary>What a check looks at, as a heading.</summary>
    public static string Title(Diagnostic check) =>
        check.Name switch
        {
            "density" => "Sorting at the cutoff",
            "balance" => "Balance beforehand",
            "attrition" => "Loss to follow-up",
            "placebo" => "False cutoffs",
            "donut" => "Nearest readings",
            "bandwidth" => "Choice of window",
            "treatment-jump" => "Jump in treatment",
            "mass-points" => "Distinct readings",
            "horizon" => "Length of follow-up",
            _ => check.Name,
        };

    private static Table ForOneEstimate(string label, IEnumerable<Diagnostic> checks, SmallCounts gate) =>
        new(["Check", "Result", "Test", "Finding"], [.. checks.Select(check => Row(check, gate))])
        {
            Caption = $"All checks: {label.ToLowerInvariant()}",
            Kind = "checks",
        };

    private static PageCell[] Row(Diagnostic check, SmallCounts gate)
    {
        string test = check.PValue is { } pValue ? Narrative.PValue(pValue) : "";

        // Beside "Passed", this sentence would only be repeated in every row.
        string finding = gate.Finding(check).Replace(" Nothing to do.", "", StringComparison.Ordinal);
        return
        [
            new PageCell(Title(check)) { Value = check.Name },
            new PageCell(Verdict(check.Status)) { Style = check.Status.Name() },
            PageCell.Number(check.PValue) with
            {
                Text = test,
            },
            new PageCell(finding),
        ];
    }

    private static string Verdict(DiagnosticStatus status) =>
        status switch
        {
            DiagnosticStatus.Pass => "Passed",
            DiagnosticStatus.Warn => "Caution",
            DiagnosticStatus.Fail => "Failed",
            _ => "Not run",
        };
}
