using DynRd.Pipeline.Notes;
using DynRd.Statistics;
using DynRd.Statistics.Notes;

namespace DynRd.Pipeline.Output;

/// <summary>The notes that put an answer in doubt: the estimator's own, and a study's on the panel's lead.</summary>
internal static class GraveCautions
{
    public static bool Include(string code) => code == PanelNotes.LeadCode || Cautions.IsGrave(code);

    public static IEnumerable<Note> Of(AnalysisResult result) => result.Notes.Where(note => Include(note.Code));
}
