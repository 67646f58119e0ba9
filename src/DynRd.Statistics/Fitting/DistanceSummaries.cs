using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Fitting;

/// <summary>What is known of one source's distances, each part found once.</summary>
internal sealed class DistanceSummaries(IPanelSource source)
{
    private readonly List<Entry> made = [];
    private PerSide<double>? medians;

    /// <summary>The weights under which all periods count alike.</summary>
    public RowWeights Undiscounted => field ??= new RowWeights(1, source.Shape.Periods);

    public DistanceSummary Under(RowWeights weights)
    {
        Entry? entry = made.Find(each => each.Weights.Discount == weights.Discount);
        if (entry is null)
        {
            entry = new Entry(weights, (DistanceSummary)source.Sum(null, () => new DistanceSummary(weights)));
            made.Add(entry);
        }

        return entry.Summary;
    }

    /// <summary>A summary of every eligible row, of which only the unweighted figures may be read.</summary>
    /// <param name="likely">
    /// Weights that will be asked for anyway. If they leave no period out, one pass serves both.
    /// </param>
    public DistanceSummary OfAllRows(RowWeights likely) =>
        Under(likely.WeightedPeriods == source.Shape.Periods ? likely : Undiscounted);

    /// <summary>
    /// Each side's median |x| over all eligible rows: the lower of the middle two, which bounds the same rows as their
    /// mean.
    /// </summary>
    public PerSide<double> Medians(RowWeights likely)
    {
        medians ??= MedianSearch.Find(source, OfAllRows(likely));
        return medians;
    }

    private sealed record Entry(RowWeights Weights, DistanceSummary Summary);
}
