using DynRd.Pipeline.Panels;
using DynRd.Pipeline.Reporting.Pages;
using DynRd.Pipeline.Reporting.Privacy;

namespace DynRd.Pipeline.Reporting.Sections;

/// <summary>A panel's flow of patients, as the first figure of a paper draws it.</summary>
internal static class FlowSection
{
    private const string Introduction =
        "The criteria apply in this order, and each patient is counted under the first that they fail. "
        + "The panel may keep rows of patients who are never eligible, so an estimate can count more units than this.";

    /// <param name="panel">The panel.</param>
    /// <param name="isNamed">Whether to name it, since some estimate on the page read something else.</param>
    /// <param name="gate">The page's gate.</param>
    public static Section Of(PanelDescription panel, bool isNamed, SmallCounts gate)
    {
        var flow = ShownFlow.Of(panel.Flow, gate);
        List<FlowBox> boxes = [new("stage", PageCell.Count(flow.Loaded), "Patients loaded")];
        foreach ((int index, ShownStep step) in flow.Steps.Index())
        {
            boxes.Add(new FlowBox("loss", PageCell.Count(step.Lost), "Left out") { Reasons = step.Reasons });
            if (index < flow.Steps.Count - 1 && step.Lost != 0)
                boxes.Add(new FlowBox("stage", PageCell.Count(step.Remaining), "Remaining"));
        }

        boxes.Add(new FlowBox("stage final", PageCell.Count(flow.Left), "Patients with an eligible row"));
        if (panel.IsPerStay)
            boxes.Add(new FlowBox("stage final", PageCell.Count(flow.Stays), "Their stays, which are the units"));

        bool joinsCriteria = flow.Steps.Any(step => step.Reasons.Count > 1);
        return new Section("Who is in the study", Introduction)
        {
            EstimateName = isNamed ? $"Panel {panel.Name}" : null,
            Flow = boxes,
            SmallPrint = joinsCriteria
                ? ["Criteria share a box where their own counts would give away a small one."]
                : [],
        };
    }
}
