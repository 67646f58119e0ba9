using DynRd.Pipeline.Panels;

namespace DynRd.Pipeline.Reporting.Privacy;

/// <summary>One or more criteria of a panel, as a page may show them. A withheld count is null.</summary>
/// <param name="Reasons">Why patients were lost.</param>
/// <param name="Lost">How many, for all these reasons together.</param>
/// <param name="Remaining">How many were left after them.</param>
internal sealed record ShownStep(IReadOnlyList<string> Reasons, long? Lost, long? Remaining);

/// <summary>
/// What a page may say of a panel's flow. Withholding a small loss would be no use, since the counts before and after
/// give it. So it is those that go to the gate, and the criteria on either side of a withheld one are joined.
/// </summary>
internal sealed record ShownFlow(long? Loaded, IReadOnlyList<ShownStep> Steps, long? Left, long? Stays)
{
    private const string What = "some counts of the flow of patients";

    public static ShownFlow Of(PanelFlow flow, SmallCounts gate)
    {
        long[] remaining =
        [
            .. flow.Steps.Select((_, index) => flow.Loaded - flow.Steps.Take(index + 1).Sum(step => step.Lost)),
        ];
        HashSet<long> stages = gate.Stages([flow.Left, flow.Loaded, .. remaining], What);
        long? Shown(long count) => stages.Contains(count) ? count : null;

        var steps = new List<ShownStep>();
        var reasons = new List<string>();
        long? shownBefore = Shown(flow.Loaded);
        foreach ((FlowStep step, long after) in flow.Steps.Zip(remaining))
        {
            reasons.Add(step.Reason);
            if (!stages.Contains(after))
                continue;
            steps.Add(new ShownStep([.. reasons], Lost: shownBefore - after, after));
            reasons.Clear();
            shownBefore = after;
        }

        if (reasons.Count > 0)
            steps.Add(new ShownStep(reasons, Lost: null, Remaining: null));
        long? stays = flow.Stays is { } count && gate.Shows(flow.Left, What) ? gate.Units(count, What) : null;
        return new ShownFlow(Shown(flow.Loaded), steps, Shown(flow.Left), stays);
    }
}
