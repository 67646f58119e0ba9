using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Panels;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Shaping;

/// <summary>Judges each panel's lead together with those of the estimates that read it.</summary>
internal static class PanelLeads
{
    /// <summary>They follow from the study file alone, so they are never stored with the steps' own notes.</summary>
    public static IEnumerable<Note> Notes(Study study) =>
        study.Shapes.OfType<PanelStep>().SelectMany(step => Notes(step.Options, Readers(step.Options, study)));

    private static IEnumerable<Note> Notes(PanelOptions panel, EstimateOptions[] readers)
    {
        if (panel.OutcomeLead == 0 && readers.Any(reader => reader.OutcomeLead == 0))
            yield return PanelNotes.SamePeriod();
        if (panel.OutcomeLead > 0 && readers.Any(reader => reader.OutcomeLead > 0))
            yield return PanelNotes.TwoLeads();
        else if (panel.HidesLead && readers.Any(reader => reader.History || reader.UsesKnownOutcomes))
            yield return PanelNotes.HiddenLead(panel.OutcomeLead);
    }

    /// <summary>The estimates that name the panel or, if none does, those that may read it through SQL.</summary>
    private static EstimateOptions[] Readers(PanelOptions panel, Study study)
    {
        static bool Names(EstimateStep step, PanelOptions panel) =>
            string.Equals(step.Table, panel.Name, StringComparison.OrdinalIgnoreCase);
        bool NamesNoPanel(EstimateStep step) => !study.Shapes.OfType<PanelStep>().Any(any => Names(step, any.Options));

        EstimateStep[] direct = [.. study.Estimates.Where(step => Names(step, panel))];
        IEnumerable<EstimateStep> readers = direct.Length > 0 ? direct : study.Estimates.Where(NamesNoPanel);
        return [.. readers.Select(step => step.Options)];
    }
}
