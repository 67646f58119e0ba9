using DynRd.Sql.Native;
using DynRd.Sql.Preparation;
using DynRd.Sql.Sources;
using DynRd.Statistics;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Tests;

/// <summary>A private database with a table called panel.</summary>
internal sealed class ScratchPanel : IDisposable
{
    public ScratchPanel(IEnumerable<TestRow> rows)
    {
        Connection.Run("BEGIN; CREATE TABLE panel (unit, period, running, outcome, treatment, covariate, site)");
        using Statement insert = Connection.Prepare("INSERT INTO panel VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)");
        foreach (TestRow row in rows)
        {
            foreach ((int parameter, long whole) in new[] { (1, row.Unit), (2, row.Period), (7, row.Site) })
                insert.Bind(parameter, whole);
            foreach (
                (int index, double number) in new[] { row.Running, row.Outcome, row.Treatment, row.Covariate }.Index()
            )
            {
                insert.Bind(3 + index, number);
            }

            insert.Run();
        }
    }

    /// <summary>A table of (unit, period, running, outcome) from a VALUES list.</summary>
    public ScratchPanel(string values) =>
        Connection.Run($"CREATE TABLE panel (unit, period, running, outcome); INSERT INTO panel VALUES {values}");

    public Connection Connection { get; } = Connection.OpenScratch();

    public AnalysisResult Run(EstimateOptions options, string? query = null, int threads = 2) =>
        PanelEstimator.Run(
            Connection,
            Input(query),
            options,
            new(TestContext.Current.CancellationToken) { Threads = threads }
        );

    /// <summary>
    /// Each unit as text: "t:outcome/Γ" for each row, starred if treated and bracketed if ineligible.
    /// </summary>
    public (List<string> Units, PanelSummary Summary) Trajectories(EstimateOptions options, string? query = null)
    {
        using SqlSource source = PanelEstimator.Prepare(
            Connection,
            Input(query),
            options,
            new(TestContext.Current.CancellationToken),
            withPlots: false
        );
        return (((Listing)source.Sum(options.Gamma[0], () => new Listing())).Units, source.Summary);
    }

    public void Dispose() => Connection.Dispose();

    private PanelInput Input(string? query) =>
        query is null ? PanelInput.Table(Connection, "panel") : PanelInput.Query(query);

    private sealed class Listing : IPanelSum<Listing>
    {
        public List<string> Units { get; } = [];

        public void Add(PanelBlock block)
        {
            string Row(int row) =>
                $"{block.Period[row]}:{block.Outcome[row]}/{block.FutureOutcome[row]}"
                + (block.Treatment[row] == 1 ? "*" : "");
            for (int unit = 0; unit < block.Units; unit++)
            {
                Units.Add(
                    string.Join(
                        ' ',
                        Enumerable
                            .Range(block.UnitStart[unit], block.UnitStart[unit + 1] - block.UnitStart[unit])
                            .Select(row => block.Distance[row] == Distances.Ineligible ? $"({Row(row)})" : Row(row))
                    )
                );
            }
        }

        public void Merge(Listing other) => Units.AddRange(other.Units);
    }
}
