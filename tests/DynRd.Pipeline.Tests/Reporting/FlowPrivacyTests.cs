using CsCheck;
using DynRd.Pipeline.Panels;
using DynRd.Pipeline.Reporting.Privacy;

namespace DynRd.Pipeline.Tests.Reporting;

public sealed class FlowPrivacyTests
{
    private const int Smallest = 11;

    [Fact]
    public void No_small_count_can_be_had_from_a_flow_or_from_it_and_another_count() =>
        Gen.Select(Gen.Long[1, 200], Gen.Long[0, 40].Array[1, 7], Gen.Long[Smallest, 300])
            .SampleSeeded(
                each =>
                {
                    (long left, long[] losses, long other) = each;
                    var gate = new SmallCounts(Smallest);
                    gate.Units(other, "a note");
                    PanelFlow flow = Flow(left, losses);
                    var shown = ShownFlow.Of(flow, gate);

                    long?[] counts = [shown.Loaded, shown.Left, .. shown.Steps.Select(step => step.Remaining)];
                    long[] stages = [0, .. counts.OfType<long>()];
                    long[] known = [.. stages.SelectMany(_ => stages, (a, b) => Math.Abs(a - b))];
                    Assert.DoesNotContain(known, IsSmall);
                    Assert.DoesNotContain(known, count => IsSmall(Math.Abs(count - other)));

                    Assert.Equal(flow.Steps.Select(step => step.Reason), shown.Steps.SelectMany(step => step.Reasons));
                    foreach (ShownStep step in shown.Steps.Where(step => step.Lost is not null))
                    {
                        Assert.Contains(step.Lost!.Value, known);
                        Assert.Equal(
                            flow.Steps.Where(s => step.Reasons.Contains(s.Reason)).Sum(s => s.Lost),
                            step.Lost
                        );
                    }
                },
                count: 500
            );

    [Fact]
    public void A_small_loss_is_joined_to_the_next_and_equal_losses_are_not()
    {
        var shown = ShownFlow.Of(Flow(left: 500, [3, 100, 50, 52]), new SmallCounts(Smallest));
        Assert.Equal(
            ["0+1:103", "2:50", "3:52"],
            shown.Steps.Select(step => $"{string.Join('+', step.Reasons)}:{step.Lost}")
        );
    }

    [Theory]
    [InlineData(300, 302, "300 302")]
    [InlineData(300, 200, "300 200")]
    [InlineData(300, 203, "300 ")]
    [InlineData(497, 200, " 200")]
    [InlineData(5, 200, " 200")]
    public void The_sides_may_be_close_to_each_other_but_not_to_their_total(long below, long above, string expected)
    {
        var gate = new SmallCounts(Smallest);
        gate.Units(500, "units near the cutoff");
        Assert.Equal(expected, string.Join(' ', gate.UnitsBySide(below, above, "the sides")));
    }

    [Fact]
    public void The_sides_rows_stay_apart_from_a_total_that_is_published_beside_the_page()
    {
        var gate = new SmallCounts(Smallest);
        gate.AssumeRowsShown([500]);
        Assert.Equal([300, null], gate.RowsBySide(300, 203, unitsAreShown: true, "the sides"));
    }

    [Fact]
    public void A_group_is_not_described_again_with_a_few_more_in_it()
    {
        var gate = new SmallCounts(Smallest);
        bool Shows(string group, long units) => gate.ShowsGroup(group, units, "groups");

        Assert.Equal([true, true, true, false], [Shows("f", 50), Shows("m", 52), Shows("f", 50), Shows("f", 53)]);
    }

    private static bool IsSmall(long count) => count is > 0 and < Smallest;

    private static PanelFlow Flow(long left, long[] losses) =>
        new(left + losses.Sum(), [.. losses.Select((lost, index) => new FlowStep($"{index}", lost))], left);
}
