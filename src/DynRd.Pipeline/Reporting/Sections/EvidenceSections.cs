using DynRd.Pipeline.Reporting.Figures;
using DynRd.Pipeline.Reporting.Pages;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Sections;

/// <summary>The plots and checks behind an answer.</summary>
internal static class EvidenceSections
{
    private const string ChecksIntroduction =
        "Each looks for a sign that the two sides of the cutoff cannot be compared. None can prove that they can.";

    /// <summary>The sections that have a plot. The runs are in order, and end with the one reported.</summary>
    public static IEnumerable<Section> Of(ReportSubject subject, IEnumerable<PastEstimate> runs)
    {
        var comparisons = new ComparisonFigures(subject);
        Section[] sections =
        [
            new Section("What happens at the cutoff", JumpsIntroduction(subject))
            {
                Figures = [JumpFigure.Outcome(subject), JumpFigure.Treatment(subject)],
            },
            new Section("How the effect builds up") { Figures = Drawn(LagFigure.Of(subject), comparisons.ByGamma()) },
            new Section("How firm the answer is")
            {
                Figures = Drawn(
                    comparisons.ByBandwidth(),
                    comparisons.ByMethod(),
                    comparisons.BySubgroup(),
                    PastRunsFigure.Of(subject, runs)
                ),
            },
            new Section("Checks on the design", ChecksIntroduction)
            {
                Figures = [DensityFigure.Of(subject)],
                Tables = [.. CheckTables.Of(subject)],
            },
        ];
        return sections
            .Where(section => section.Figures.Count > 0)
            .Select(section => section with { EstimateName = subject.Name });
    }

    private static Figure[] Drawn(params Figure?[] figures) => [.. figures.OfType<Figure>()];

    private static string JumpsIntroduction(ReportSubject subject) =>
        "Units just either side of the cutoff should be alike but for the rule, so the effect is the first jump over "
        + $"the second: {Ratio(subject.Plotted)}. Dots are averages and lines are the fitted model, both net of any "
        + $"period effects and covariates.{Adjustment(subject.Options)}{WhyTheAnswerDiffers(subject)}";

    private static string Adjustment(EstimateOptions options) =>
        options.AdjustsFollowUp ? " They are also net of how long units are followed, and of earlier outcomes." : "";

    /// <summary>"3.2 ÷ 1.6 = 2", kept on one line.</summary>
    private static string Ratio(Estimate estimate)
    {
        const char NoBreakSpace = '\u00a0';
        string outcomeJump = EstimateText.Rounded(estimate.OutcomeJump);
        string treatmentJump = EstimateText.Rounded(estimate.TreatmentJump);
        return $"{outcomeJump} ÷ {treatmentJump} = {EstimateText.Rounded(estimate.Effect)}".Replace(' ', NoBreakSpace);
    }

    private static string WhyTheAnswerDiffers(ReportSubject subject)
    {
        if (subject.Plotted.Method != subject.Headline.Method)
            return " The recursive method has no single pair of jumps, so the plots and checks are the naive method's.";
        if (subject.Plotted.Interval == Interval.Robust)
            return " The answer above refits these lines as curves, and so differs.";
        return "";
    }
}
