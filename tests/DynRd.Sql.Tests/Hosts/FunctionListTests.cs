using DynRd.Sql.Hosts;
using DynRd.Sql.Tests.Functions;

namespace DynRd.Sql.Tests.Hosts;

public sealed class FunctionListTests
{
    [Fact]
    public void SQLite_sees_each_function_with_its_kind_and_flags()
    {
        const string Listing = """
            SELECT concat_ws(' ', name, type, narg,
                             iif(flags & 0x800, 'deterministic', NULL), iif(flags & 0x200000, 'innocuous', NULL))
            FROM pragma_function_list WHERE name GLOB 'dynrd_*' OR name = 'discounted_sum' ORDER BY 1
            """;
        using var db = new Db();
        Assert.Equal(
            [
                "discounted_sum w 3 deterministic innocuous",
                "dynrd_influence a -1 deterministic innocuous",
                "dynrd_kernel s 2 deterministic innocuous",
                "dynrd_kernel s 3 deterministic innocuous",
                "dynrd_merge a 1 deterministic innocuous",
                "dynrd_moments a -1 deterministic innocuous",
                "dynrd_solve s 1 deterministic innocuous",
                "dynrd_version s 0 innocuous",
            ],
            db.Column(Listing)
        );
    }

    [Fact]
    public void Every_function_has_an_example_in_the_docs() =>
        Assert.All(FunctionList.All, function =>
            Assert.Contains(Examples.Of("sql.md", "sql"), block =>
                block.Contains(function.Name + "(", StringComparison.Ordinal)
            )
        );

    [Fact]
    public void An_untrusted_view_may_use_the_building_blocks()
    {
        using var db = new Db(
            "PRAGMA trusted_schema = OFF; CREATE VIEW v AS SELECT discounted_sum(dynrd_kernel(1, 4), 0, 1)"
        );
        Assert.Equal(0.75, db.Number("SELECT * FROM v"));
    }
}
