using DynRd.Sql.Native;
using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Sources;

/// <summary>A window query over one block at a time. Its first column is the row's place, and the others become columns of the block.</summary>
internal sealed class WindowQuery(Statement query) : IDisposable
{
    private readonly double[][] columns = Buffers.Columns<double>(query.ColumnCount - 1);

    /// <summary>Γ of the outcome and of the treatment, for each discount factor in turn.</summary>
    public static WindowQuery FutureSums(Connection connection, double[] gammas)
    {
        IEnumerable<string> sums = gammas.Select(
            (_, g) =>
                $"discounted_sum(outcome, period, ?{g + 2}) OVER ahead, discounted_sum(treatment, period, ?{g + 2}) OVER ahead"
        );
        Statement query = connection.Prepare(
            $"""
            SELECT place, {string.Join(", ", sums)}
            FROM block_rows(?1)
            WINDOW ahead AS (PARTITION BY unit ORDER BY period DESC ROWS UNBOUNDED PRECEDING)
            """
        );
        for (int g = 0; g < gammas.Length; g++)
            query.Bind(g + 2, gammas[g]);
        return new(query);
    }

    /// <summary>The columns of <see cref="History.Covariates"/>.</summary>
    public static WindowQuery Histories(Connection connection) =>
        new(
            connection.Prepare(
                """
                SELECT place,
                       count(*) OVER earlier = 0,
                       coalesce(last_value(outcome) OVER earlier, 0),
                       coalesce(avg(outcome) OVER earlier, 0),
                       coalesce(last_value(treatment) OVER earlier, 0),
                       coalesce(avg(treatment) OVER earlier, 0)
                FROM block_rows(?1)
                WINDOW earlier AS (PARTITION BY unit ORDER BY period ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
                """
            )
        );

    /// <summary>The columns for this block, which last until the next.</summary>
    public double[][] Run(PanelBlock block)
    {
        for (int c = 0; c < columns.Length; c++)
            columns[c] = Buffers.AtLeast(columns[c], block.Rows);
        query.BindObject(1, block);
        while (query.Step())
        {
            long place = query[0].Integer;
            for (int c = 0; c < columns.Length; c++)
                columns[c][place] = query[c + 1].Real;
        }

        return columns;
    }

    public void Dispose() => query.Dispose();
}
