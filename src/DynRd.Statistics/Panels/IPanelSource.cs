namespace DynRd.Statistics.Panels;

/// <summary>A sum over units: the sums of two sets of units merge into the sum of both.</summary>
internal interface IPanelSum
{
    void Add(PanelBlock block);

    /// <summary>Takes in a sum that was made by the same factory.</summary>
    void Merge(IPanelSum other);
}

/// <summary>A <see cref="IPanelSum"/> that merges with its own type.</summary>
internal interface IPanelSum<in TSelf> : IPanelSum
{
    void Merge(TSelf other);

    void IPanelSum.Merge(IPanelSum other) => Merge((TSelf)other);
}

/// <summary>The seam between the estimator and the rows: all that it may ask for is sums.</summary>
internal interface IPanelSource
{
    PanelShape Shape { get; }

    /// <summary>
    /// Where the rule for gaps fills or drops rows: every row as it was recorded, with only its distance and whether
    /// its outcome was seen. Null for other panels, and for views.
    /// </summary>
    IPanelSource? BeforeDropping => null;

    /// <summary>Makes one pass over the panel.</summary>
    /// <param name="gamma">The discount factor of the blocks' future sums; null when the sum reads none.</param>
    /// <param name="create">
    /// Makes an empty sum. A source may fill several at once on different threads, and merge them.
    /// </param>
    IPanelSum Sum(double? gamma, Func<IPanelSum> create);
}
