using DynRd.Sql.Native;
using DynRd.Statistics;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Sources;

/// <summary>Adds to a block, by window queries, whatever summaries of each row's past the options need.</summary>
internal sealed class HistoryQueries : IDisposable
{
    private readonly EstimateOptions options;
    private readonly List<Summary> summaries = [];
    private readonly WindowQuery? covariates;
    private readonly WindowQuery? soFar;
    private readonly KnownHistory lengths = new();

    public HistoryQueries(Connection connection, EstimateOptions options)
    {
        this.options = options;
        if (options.UsesKnownOutcomes)
        {
            summaries.Add(new Summary(PanelColumn.LastKnown, "latest(newly_known) OVER so_far"));
            summaries.Add(new Summary(PanelColumn.MeanKnown, "avg(newly_known) OVER so_far"));
        }

        if (options.WeighsGaps)
        {
            // An ineligible row's distance is −∞, and a division by zero is NULL.
            const string LatestDistance = "latest(nullif(running, -9e999)) OVER so_far";
            const string MeanEarlier =
                "coalesce((sum(treatment) OVER so_far - treatment) / (count(*) OVER so_far - 1), 0)";
            summaries.Add(new Summary(PanelColumn.LatestDistance, LatestDistance));
            summaries.Add(new Summary(PanelColumn.MeanEarlierTreatment, MeanEarlier));
        }

        covariates = options.History ? WindowQuery.Histories(connection) : null;
        soFar = summaries.Count > 0 ? WindowQuery.SoFar(connection, summaries.Select(summary => summary.Sql)) : null;
    }

    public PanelBlock AddTo(PanelBlock block)
    {
        if (covariates is not null)
        {
            block = block with
            {
                Covariates = [.. block.Covariates, .. History.Select(covariates.Run(block), options)],
            };
        }

        if (soFar is null)
            return block;
        double[][] columns = soFar.Run(block);
        for (int place = 0; place < columns.Length; place++)
            block = block.With(summaries[place].Column, columns[place]);
        return lengths.WithPeriodsLeft(block);
    }

    public void Dispose()
    {
        covariates?.Dispose();
        soFar?.Dispose();
    }

    private sealed record Summary(PanelColumn Column, string Sql);
}
