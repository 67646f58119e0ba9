using DynRd.Sql.Native;

namespace DynRd.Sql.Tests.Native;

public sealed class InterruptionTests
{
    [Fact]
    public void A_cancellation_that_comes_just_before_a_statement_still_stops_it()
    {
        // It would count for minutes, and then fail the test by ending.
        const string Long = """
            WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1e9) SELECT count(*) FROM n
            """;
        using var connection = Connection.OpenScratch();
        using var stop = new CancellationTokenSource();
        using (connection.InterruptOn(stop.Token))
        {
            stop.Cancel();

            Assert.Equal(SqliteFault.Interrupted, Assert.Throws<SqliteFault>(() => connection.Run(Long)).Code);
        }

        connection.Run(Long.Replace("1e9", "1e6"));
    }
}
