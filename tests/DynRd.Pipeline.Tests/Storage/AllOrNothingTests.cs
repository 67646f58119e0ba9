using Dapper;
using DynRd.Pipeline.Storage;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Tests.Storage;

public class AllOrNothingTests
{
    [Fact]
    public void Work_is_undone_whole_though_a_part_within_it_was_left_open()
    {
        using var db = new SqliteConnection("Data Source=:memory:");
        db.Open();
        db.Execute("CREATE TABLE t (made_by TEXT); BEGIN; INSERT INTO t VALUES ('caller')");

        using (new AllOrNothing(db, CancellationToken.None))
        {
            db.Execute("INSERT INTO t VALUES ('whole')");
            _ = new AllOrNothing(db, CancellationToken.None);
            db.Execute("INSERT INTO t VALUES ('part')");
        }

        Assert.Equal("caller", db.ExecuteScalar<string>("SELECT group_concat(made_by) FROM t"));
    }
}
