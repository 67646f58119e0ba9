using DynRd.Sql.Native;
using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Sources;

/// <summary>
/// The future sums of one block at one discount factor, as <see cref="PanelColumn.FutureSums"/> lists them.
/// </summary>
internal sealed record FutureSums(double Gamma, double[][] Columns);

/// <summary>
/// Computes Γ, at several discount factors in one window query, of whichever columns a panel's blocks have.
/// </summary>
internal sealed class FutureSumQuery(Connection connection, double[] gammas) : IDisposable
{
    private WindowQuery? query;

    /// <summary>The sums last until the next block.</summary>
    public IEnumerable<FutureSums> Run(PanelBlock block)
    {
        if (gammas.Length == 0)
            yield break;
        PanelColumn[] summed = Array.ConvertAll(PanelColumn.FutureSums, column => column.SumOf!);
        query ??= WindowQuery.FutureSums(connection, Array.FindAll(summed, block.Has), gammas);
        var results = new Queue<double[]>(query.Run(block));
        foreach (double gamma in gammas)
        {
            double[][] columns = Buffers.Columns<double>(summed.Length);
            for (int place = 0; place < summed.Length; place++)
            {
                if (block.Has(summed[place]))
                    columns[place] = results.Dequeue();
            }

            yield return new FutureSums(gamma, columns);
        }
    }

    public void Dispose() => query?.Dispose();
}
