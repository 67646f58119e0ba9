using DynRd.Sql.Native;
using DynRd.Sql.Preparation;
using DynRd.Statistics;

namespace DynRd.Sql.Sources;

/// <summary>
/// From a table, view or query to the results. The connection is only read: all work is done in private scratch
/// databases.
/// </summary>
internal static class PanelEstimator
{
    public static AnalysisResult Run(
        Connection connection,
        PanelInput input,
        EstimateOptions options,
        RunControl control,
        bool withPlots = false
    )
    {
        using SqlSource source = Prepare(connection, input, options, control, withPlots);
        return Run(source, options, control, withPlots);
    }

    public static AnalysisResult Run(SqlSource source, EstimateOptions options, RunControl control, bool withPlots)
    {
        control.Time("window", () => source.Discount(Analysis.GammasNeeded(options, withPlots)));
        AnalysisResult result = control.Time("solve", () => Analysis.Run(source, options, withPlots, control.Host));
        return result with { Notes = [.. source.Summary.Notes, .. result.Notes], RowsRead = source.Summary.RowsRead };
    }

    /// <summary>Reads the rows once, and turns them into clean trajectories with their future sums.</summary>
    public static SqlSource Prepare(
        Connection connection,
        PanelInput input,
        EstimateOptions options,
        RunControl control,
        bool withPlots
    )
    {
        OptionsValidator.ThrowIfInvalid(options);
        var source = new SqlSource(control);
        try
        {
            double[] gammas = Analysis.GammasNeeded(options, withPlots);
            source.Summary = new PanelReader(connection, input, options, control).Read(gammas, into: source);
            return source;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }
}
