namespace DynRd.Statistics.Panels;

/// <summary>A source whose stored rows can still be changed, because no future sum has been taken from them.</summary>
internal interface IEditablePanel : IPanelSource
{
    /// <summary>Replaces each block by what a map makes of it, which must have the same rows.</summary>
    /// <param name="createMap">Called once for each thread.</param>
    void Rewrite(Func<BlockMap> createMap);
}
