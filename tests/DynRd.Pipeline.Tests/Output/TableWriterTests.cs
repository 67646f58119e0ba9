using DynRd.Pipeline.Output;

namespace DynRd.Pipeline.Tests.Output;

public class TableWriterTests
{
    private static readonly ResultTable Table = new(
        ["a_b", "n"],
        [
            ["=1+2,\"x\"", -10.5],
            ["<b>|\\{$%}\n\u001b", null],
            ["-10", 3L],
        ]
    );

    [Fact]
    public void CSV_disarms_formulas_and_leaves_negative_numbers_alone() =>
        Assert.Equal(
            "a_b,n\n\"'=1+2,\"\"x\"\"\",-10.5\n\"<b>|\\{$%}\n\u001b\",\n-10,3\n",
            Write(Table, OutputFormat.Csv)
        );

    [Theory]
    [InlineData("Markdown", @"| \<b\>\|\\{\$%} � |")]
    [InlineData("Latex", @"\textless{}b\textgreater{}\textbar{}\textbackslash{}\{\$\%\} � &")]
    [InlineData("Latex", @"a\_b")]
    [InlineData("Table", @"<b>|\{$%} �")]
    public void Text_stays_text(string format, string expected) =>
        Assert.Contains(expected, Write(Table, Enum.Parse<OutputFormat>(format)), StringComparison.Ordinal);

    [Fact]
    public void JSON_keeps_repeated_headings_apart_and_gives_null_for_infinity() =>
        Assert.Equal(
            "[\n  {\"x\":0.30000000000000004,\"x:2\":null}\n]\n",
            Write(
                new(
                    ["x", "x"],
                    [
                        [0.1 + 0.2, double.PositiveInfinity],
                    ]
                ),
                OutputFormat.Json
            )
        );

    [Fact]
    public void Rows_beyond_those_that_set_the_widths_are_all_printed() =>
        Assert.Equal(
            Enumerable.Range(0, 2500).Select(n => $"{n}"),
            Write(new(["n"], Enumerable.Range(0, 2500).Select(n => new object?[] { (long)n })), OutputFormat.Table)
                .Split('\n')[2..^1]
                .Select(line => line.Trim())
        );

    private static string Write(ResultTable table, OutputFormat format)
    {
        using var output = new StringWriter();
        TableWriter.Write(output, table, format);
        return output.ToString();
    }
}
