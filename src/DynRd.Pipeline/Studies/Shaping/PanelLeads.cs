using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Panels;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Shaping;

/// <summary>Judges each panel's lead and cutoffs together with the estimates that read it.</summary>
internal static class PanelLeads
{
    /// <summary>They follow from the study file alone, so they are never stored with the steps' own notes.</summary>
    public static IEnumerable<Note> Notes(Study study) =>
        from panel in Panels(study)
        where !panel.HasEvent
        where panel.OutcomeLead == 0 && Readers(panel, study).Any(reader => reader.Options.OutcomeLead == 0)
        select PanelNotes.SamePeriod();

    /// <summary>The reasons why a panel's lead would bias this estimate. They are not stored either.</summary>
    public static IEnumerable<Note> Cautions(Study study, EstimateStep estimate)
    {
        EstimateOptions options = estimate.Options;
        foreach (PanelOptions panel in Panels(study).Where(panel => Readers(panel, study).Contains(estimate)))
        {
            if (panel.HasEvent && panel.OutcomeLead + options.OutcomeLead > 0)
                yield return PanelNotes.LedEvents();
            else if (panel.OutcomeLead > 0 && options.OutcomeLead > 0)
                yield return PanelNotes.TwoLeads();
            else if (panel.HidesLead && (options.History || options.UsesKnownOutcomes))
                yield return PanelNotes.HiddenLead(panel.OutcomeLead);
        }
    }

    /// <summary>Whether every estimate of a panel with a column of cutoffs takes its cutoff from a column.</summary>
    public static bool CutoffsAreUsed(Study study) =>
        Panels(study)
            .Where(panel => panel.RunningCutoffs is not null)
            .SelectMany(panel => Readers(panel, study))
            .All(reader => reader.Options.CutoffColumn is not null);

    private static IEnumerable<PanelOptions> Panels(Study study) =>
        study.Shapes.OfType<PanelStep>().Select(step => step.Options);

    /// <summary>The estimates that name the panel or, if none does, those that may read it through SQL.</summary>
    private static IEnumerable<EstimateStep> Readers(PanelOptions panel, Study study)
    {
        static bool Names(EstimateStep step, PanelOptions panel) =>
            string.Equals(step.Table, panel.Name, StringComparison.OrdinalIgnoreCase);
        bool NamesNoPanel(EstimateStep step) => !Panels(study).Any(any => Names(step, any));

        EstimateStep[] direct = [.. study.Estimates.Where(step => Names(step, panel))];
        return direct.Length > 0 ? direct : study.Estimates.Where(NamesNoPanel);
    }
}
