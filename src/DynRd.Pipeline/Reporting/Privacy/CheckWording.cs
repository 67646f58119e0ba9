using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Privacy;

/// <summary>Words for checks that hold no count of units or rows.</summary>
internal static class CheckWording
{
    public static string PublicMessage(Diagnostic check) =>
        check switch
        {
            { Status: DiagnosticStatus.NotEvaluated, Name: "horizon" or "attrition", Gamma: null } =>
                "This estimate looks at no later period.",
            { Status: DiagnosticStatus.NotEvaluated, Name: "horizon", Gamma: 1 } =>
                "Nothing is discounted, so the estimate is for the periods observed.",
            { Status: DiagnosticStatus.NotEvaluated } =>
                "These data are not enough for this check, which is not a pass. The results in JSON say why.",

            // Where readings are not rounded, a count of distinct readings is a count of rows.
            { Name: "mass-points", Status: DiagnosticStatus.Pass } =>
                "Each side of the window has enough distinct readings.",
            { Name: "mass-points" } =>
                "A side of the window has few distinct readings, so the estimate rests on the lines being straight "
                    + "between them: use unrounded readings if there are any.",
            { Name: "density" or "balance" or "attrition" or "placebo" or "donut" } => check.Message,
            { Name: "bandwidth" or "treatment-jump" or "horizon" } => check.Message,
            _ => "The results in JSON say what it found.",
        };
}
