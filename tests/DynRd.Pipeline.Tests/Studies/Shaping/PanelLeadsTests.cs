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

        string[] messages = [.. PanelLeads.Notes(study).Select(note => note.Message.For(Host.Study))];

        if (expected is null)
            Assert.Empty(messages);
        else
            Assert.Contains(expected, Assert.Single(messages), StringComparison.Ordinal);
    }
}
