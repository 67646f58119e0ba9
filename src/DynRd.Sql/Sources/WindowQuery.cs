using DynRd.Sql.Native;
using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Sources;

/// <summary>
/// An SQL window query over one block at a time, which is its first parameter. Its first column is the row's place, and
/// the others become columns of the block.
/// </summary>
internal sealed class WindowQuery(Statement query) : IDisposable
{
    private const int BlockParameter = 1;
    private const int FirstGammaParameter = 2;

    private readonly double[][] columns = Buffers.Columns<double>(query.ColumnCount - 1);

    /// <summary>Γ of each of these columns, for each discount factor in turn.</summary>
    public static WindowQuery FutureSums(Connection connection, PanelColumn[] summed, double[] gammas)
    {
        var sums = new List<string>();
        for (int g = 0; g < gammas.Length; g++)
        {
            foreach (PanelColumn column in summed)
                sums.Add($"discounted_sum({column.Name}, period, ?{FirstGammaParameter + g}) OVER ahead");
        }

        Statement query = connection.Prepare(
            $"""
            SELECT place, {string.Join(", ", sums)}
            FROM rows_backwards(?1)
            WINDOW ahead AS (PARTITION BY unit ORDER BY period DESC ROWS UNBOUNDED PRECEDING)
            """
        );
        for (int g = 0; g < gammas.Length; g++)
            query.Bind(FirstGammaParameter + g, gammas[g]);
        return new WindowQuery(query);
    }

    /// <summary>All five summaries of <see cref="History"/>.</summary>
    public static WindowQuery Histories(Connection connection)
    {
        const string Sql = """
            SELECT place,
                count(*) OVER earlier = 0,
                coalesce(last_value(outcome) OVER earlier, 0),
                coalesce(avg(outcome) OVER earlier, 0),
                coalesce(last_value(treatment) OVER earlier, 0),
                coalesce(avg(treatment) OVER earlier, 0)
            FROM rows_forwards(?1)
            WINDOW earlier AS (PARTITION BY unit ORDER BY period ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING)
            """;
        return new WindowQuery(connection.Prepare(Sql));
    }

    /// <summary>
    /// Columns that summarise a unit's rows up to each one, by these expressions over the window so_far.
    /// </summary>
    public static WindowQuery SoFar(Connection connection, IEnumerable<string> expressions)
    {
        string sql = $"""
            SELECT place, {string.Join(", ", expressions)}
            FROM rows_forwards(?1)
            WINDOW so_far AS (PARTITION BY unit ORDER BY period ROWS UNBOUNDED PRECEDING)
            """;
        return new WindowQuery(connection.Prepare(sql));
    }

    /// <summary>The columns for this block, which last until the next.</summary>
    public double[][] Run(PanelBlock block)
    {
        for (int column = 0; column < columns.Length; column++)
            columns[column] = Buffers.AtLeast(columns[column], block.Rows);
        query.BindObject(BlockParameter, block);
        while (query.Step())
        {
            long place = query[0].Integer;
            for (int column = 0; column < columns.Length; column++)
                columns[column][place] = NumberOrNaN(query[column + 1]);
        }

        return columns;
    }

    public void Dispose() => query.Dispose();

    // SQLite reads NULL as 0, so only a 0 needs a second look.
    private static double NumberOrNaN(Value cell)
    {
        double number = cell.Real;
        return number == 0 && cell.Class == StorageClass.Null ? double.NaN : number;
    }
}
