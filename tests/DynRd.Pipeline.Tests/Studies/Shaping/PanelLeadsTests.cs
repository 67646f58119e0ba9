using DynRd.Pipeline.Panels;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Shaping;
using DynRd.Statistics;

namespace DynRd.Pipeline.Tests.Studies.Shaping;

public sealed class PanelLeadsTests
{
    [Theory]
    [InlineData(0, "checkups", 0, false, "same period")]
    [InlineData(0, "a_view", 0, false, "same period")]
    [InlineData(0, "checkups", 1, false, null)]
    [InlineData(0, "a_view", 1, false, null)]
    [InlineData(1, "checkups", 0, true, null)]
    [InlineData(1, "checkups", 1, false, "The two add up")]
    [InlineData(2, "checkups", 0, false, null)]
    [InlineData(2, "checkups", 0, true, "from 2 periods later")]
    public void A_panels_lead_is_judged_with_its_estimates(
        int panelLead,
        string table,
        int estimateLead,
        bool history,
        string? expected
    )
    {
        var panel = new PanelOptions { Name = "checkups", OutcomeLead = panelLead };
        var estimate = new EstimateOptions { OutcomeLead = estimateLead, History = history };
        var study = new Study("study.toml", Hash: "", "clinic.db")
        {
            Shapes = [new PanelStep(Line: 1, Definition: "", panel)],
            Estimates = [new EstimateStep(Line: 2, "main", table, Query: "", estimate)],
            Report = new ReportStep("reports", Title: null, SmallestCount: 1),
        };

        Note[] notes = [.. PanelLeads.Notes(study), .. PanelLeads.Cautions(study, study.Estimates[0])];
        string[] messages = [.. notes.Select(note => note.Message.For(Host.Study))];

        if (expected is null)
            Assert.Empty(messages);
        else
            Assert.Contains(expected, Assert.Single(messages), StringComparison.Ordinal);
    }

    [Fact]
    public void Two_leads_are_a_caution_beside_the_one_answer_that_they_bias()
    {
        const string Sound = """

            [[estimate]]
            name = "sound"
            table = "checkups"
            treatment = "treatment"
            gaps = "weight"
            cutoff = 110
            gamma = 0.8
            """;
        using var folder = new TempFolder();
        Tool.Run("init", folder.PathOf("demo")).Succeeded();
        string example = File.ReadAllText(folder.PathOf("demo/study.toml"));
        string shifted = example.Replace("[[panel]]", "[[panel]]\noutcome_lead = 1", StringComparison.Ordinal);

        string output = Tool.Run("run", folder.Write("demo/study.toml", shifted + Sound)).Succeeded().Output;

        string[] answers = output.Split("Estimate sound");
        Assert.Contains("\n\nCaution: Both the panel and an estimate", answers[0], StringComparison.Ordinal);
        Assert.DoesNotContain("Both the panel", answers[1], StringComparison.Ordinal);
        string page = File.ReadAllText(folder.PathOf("demo/reports/latest.html"));

        // The study's file shows the two leads, and the data show that the baseline follows the decision.
        Assert.Contains(
            "Caution: The outcome of the deciding period itself jumps",
            answers[0],
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("Caution:", answers[1], StringComparison.Ordinal);
        Assert.Equal(2, page.AsSpan().Count("this answer may mislead"));
        Assert.Contains("Weigh the caution above before acting.", page, StringComparison.Ordinal);
    }
}
