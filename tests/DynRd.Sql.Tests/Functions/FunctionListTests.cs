using DynRd.Sql.Hosts;

namespace DynRd.Sql.Tests.Functions;

public sealed class FunctionListTests
{
    [Fact]
    public void SQLite_sees_each_function_with_its_kind_and_flags()
    {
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
            db.Rows(
                    """
                    SELECT concat_ws(' ', name, type, narg, iif(flags & 0x800, 'deterministic', NULL), iif(flags & 0x200000, 'innocuous', NULL))
                    FROM pragma_function_list WHERE name GLOB 'dynrd_*' OR name = 'discounted_sum' ORDER BY 1
                    """
                )
                .Select(row => row[0])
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

    [Theory]
    [InlineData("-2, 8", 0.75)]
    [InlineData("8, 8", 0)]
    [InlineData("2, 8, 'Epanechnikov'", 0.9375)]
    [InlineData("-8, 8, 'uniform'", 1)]
    [InlineData("8.000001, 8, 'uniform'", 0)]
    [InlineData("-9e999, 8, 'triangular'", 0)]
    public void The_kernel_has_its_textbook_values(string arguments, double expected)
    {
        using var db = new Db();
        Assert.Equal(expected, db.Number($"SELECT dynrd_kernel({arguments})"));
    }

    [Theory]
    [InlineData("NULL, 8", "distance must be a number, not NULL")]
    [InlineData("1, 'wide'", "bandwidth must be a number, not text")]
    [InlineData("1, 0", "bandwidth must be a positive")]
    [InlineData("1, 9e999", "bandwidth must be a positive")]
    [InlineData("1, 8, 'normal'", "kernel must be one of triangular, uniform, epanechnikov")]
    [InlineData("1, 8, NULL", "kernel must be text, not NULL")]
    public void The_kernel_names_a_bad_argument(string arguments, string message)
    {
        using var db = new Db();
        Assert.StartsWith(
            $"dynrd_kernel: {message}",
            db.Error($"SELECT dynrd_kernel({arguments})"),
            StringComparison.Ordinal
        );
    }
}
