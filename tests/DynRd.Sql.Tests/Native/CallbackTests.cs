using System.Runtime.CompilerServices;
using DynRd.Sql.Native;
using DynRd.Sql.Tests.Functions;

namespace DynRd.Sql.Tests.Native;

public sealed class CallbackTests
{
    [Fact]
    public void An_unexpected_exception_becomes_an_error_that_shows_no_data()
    {
        using var db = new Db();
        var broken = new ScalarFunction("broken", Arity: 0, Traits.None, (_, _) =>
            throw new FormatException("patient 17")
        );
        broken.Register(Connection.Of(db.Connection));
        Assert.Equal("broken: an internal fault (FormatException). Please report it.", db.Error("SELECT broken()"));
    }

    [Fact]
    public void A_table_function_can_be_filtered_with_or()
    {
        using var db = Db.WithVisits();
        Assert.Equal(
            1,
            db.Number(
                $"SELECT count(*) FROM dynrd_estimate('visits', '{Db.Options}') WHERE method = 'static' OR gamma = 0.8"
            )
        );
    }

    [Theory]
    [InlineData("SELECT kept(column1) FROM (VALUES (1), (2)) GROUP BY column1")]
    [InlineData("SELECT kept(column1) OVER (ORDER BY column1) FROM (VALUES (1), (2)) LIMIT 1")]
    [InlineData("SELECT kept(column1), discounted_sum(column1, 0, 1) FROM (VALUES (1), (NULL))")]
    public void States_are_released_however_a_statement_ends(string sql)
    {
        using var db = new Db();
        var states = new List<WeakReference>();
        var kept = new AggregateFunction("kept", Arity: 1, Traits.None, () => Counter.Watched(states), IsWindow: true);
        kept.Register(Connection.Of(db.Connection));
        Record.Exception(() => db.Run(sql));
        GC.Collect();
        Assert.NotEmpty(states);
        Assert.All(states, state => Assert.False(state.IsAlive));
    }

    [Fact]
    public void The_bundled_library_allows_threads() => Assert.True(Library.AllowsThreads());

    private sealed class Counter : Aggregate
    {
        private long rows;

        [MethodImpl(MethodImplOptions.NoInlining)]
        public static Counter Watched(List<WeakReference> states)
        {
            var counter = new Counter();
            states.Add(new(counter));
            return counter;
        }

        public override void Step(Arguments arguments) => rows++;

        public override void Answer(Result result) => result.Set(rows);
    }
}
