namespace DynRd.Sql.Tests.Functions;

public sealed class KernelTests
{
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
