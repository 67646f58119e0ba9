using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Trajectories;

/// <summary>Receives what a <see cref="TrajectoryCleaner"/> makes. A block lasts only until the call returns.</summary>
internal interface ICleanBlocks
{
    /// <summary>Trajectories to estimate from.</summary>
    void AddKept(PanelBlock block);

    /// <summary>The rows of <see cref="IPanelSource.BeforeDropping"/>.</summary>
    void AddBeforeDropping(PanelBlock block);
}
