using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Output;

public sealed class CautionTests : IDisposable
{
    private const string InFull = "of outcomes were seen just on the treated side";
    private const string InBrief = "Being seen jumps at the cutoff";

    private const string Study = """
        database = "clinic.db"
        [[load]]
        files = "visits.csv"
        table = "visits"
        settle = 0
        [[estimate]]
        table = "visits"
        treatment = "treatment"
        cutoff = 110
        gamma = 0.8
        outcome_lead = 1
        gaps = "carry"
        """;

    private readonly TempFolder folder = new();
    private readonly string visits;

    public CautionTests() => visits = folder.Write("visits.csv", new Cohort(patients: 1500, seed: 2).Table());

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("table")]
    [InlineData("markdown")]
    [InlineData("latex")]
    public void People_read_a_caution_once_in_full_beside_the_results(string format)
    {
        foreach (
            ToolResult result in new[] { Estimate("--gaps", "carry", "--format", format), Run("--format", format) }
        )
        {
            Assert.Contains($"\n\nCaution: {InBrief}", result.Output, StringComparison.Ordinal);
            Assert.Contains(InFull, result.Output, StringComparison.Ordinal);
            Assert.Contains(InBrief, result.Error, StringComparison.Ordinal);
            Assert.DoesNotContain(InFull, result.Error, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("json")]
    [InlineData("csv")]
    public void Beside_results_for_programs_it_is_whole_on_standard_error(string format)
    {
        Assert.Contains(InFull, Estimate("--gaps", "carry", "--format", format).Error, StringComparison.Ordinal);
        Assert.Contains(InFull, Run("--format", format).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_caution_at_several_discount_factors_is_summarised_once()
    {
        const string Uneven = "Units are followed for different times";
        string[] question = "--treatment treatment --cutoff 110 --gamma 0.5,0.8 --outcome-lead 1".Split(' ');

        ToolResult result = Tool.Run(["estimate", visits, .. question, "--gaps", "carry"]).Succeeded();

        Assert.Equal(2, result.Output.AsSpan().Count(Uneven));
        Assert.Equal(1, result.Error.AsSpan().Count(Uneven));
    }

    [Fact]
    public void A_reused_estimate_keeps_its_caution_and_the_outcomes_seen()
    {
        Run();
        string page = folder.PathOf("reports/latest.html");
        string first = File.ReadAllText(page);
        File.Delete(page);

        ToolResult again = Run("--log", "json");

        Assert.Contains(InFull, again.Output, StringComparison.Ordinal);
        Assert.Contains(InFull, again.Error, StringComparison.Ordinal);
        Assert.Contains("this answer may mislead", first, StringComparison.Ordinal);
        Assert.Contains("%) were seen", first, StringComparison.Ordinal);
        Assert.Equal(first, File.ReadAllText(page));
    }

    [Theory]
    [InlineData(
        "dynamic",
        "while units are followed, ",
        "starts with the outcome measured 1 period after the decision"
    )]
    [InlineData("static", "while units are followed, ", "the outcome, measured 1 period after the decision, by about")]
    public void The_sentence_says_what_was_adjusted_for_and_when_the_outcome_is(string method, string what, string when)
    {
        string output = Estimate("--gaps", "weight", "--method", method, "--better", "lower").Output;

        Assert.Contains(what, output, StringComparison.Ordinal);
        Assert.Contains(when, output, StringComparison.Ordinal);
        Assert.Matches("Lower is better, so that (is|would be) a harm", output);
        Assert.DoesNotContain("Caution", output, StringComparison.Ordinal);
    }

    private ToolResult Estimate(params string[] options)
    {
        string[] question = "--treatment treatment --cutoff 110 --gamma 0.8 --outcome-lead 1".Split(' ');
        return Tool.Run(["estimate", visits, .. question, .. options]).Succeeded();
    }

    private ToolResult Run(params string[] options) =>
        Tool.Run(["run", folder.Write("study.toml", Study), .. options]).Succeeded();
}
