namespace DynRd.Statistics.Panels;

/// <summary>Takes in a panel block by block.</summary>
internal interface IBlockSink
{
    void Add(PanelBlock block);
}

/// <summary>A sum over units: the sums of two sets of units merge into the sum of both.</summary>
internal interface IPanelSum<in TSelf> : IBlockSink
{
    void Merge(TSelf other);
}

/// <summary>The seam between the estimator and the rows: all that it may ask for is sums.</summary>
internal interface IPanelSource
{
    PanelShape Shape { get; }

    /// <summary>Makes one pass over the panel.</summary>
    /// <param name="gamma">The discount factor of the blocks' future sums; null when the sum reads none.</param>
    /// <param name="create">Makes an empty sum. A source may fill several at once on different threads, and merge them.</param>
    T Sum<T>(double? gamma, Func<T> create)
        where T : class, IPanelSum<T>;
}
