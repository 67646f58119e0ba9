using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>An estimate of a study that succeeded, in this run or an earlier one.</summary>
/// <param name="Step">What the study asks for.</param>
/// <param name="RunId">Its row in dynrd_runs.</param>
/// <param name="Run">When and from what it was computed.</param>
/// <param name="Result">What was found.</param>
internal sealed record StudyEstimate(EstimateStep Step, long RunId, EstimateRun Run, AnalysisResult Result)
{
    public string Name => Step.Name;
}
