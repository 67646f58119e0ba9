using DynRd.Pipeline.Reporting.Privacy;
using DynRd.Statistics;
using DynRd.Statistics.Notes;

namespace DynRd.Pipeline.Tests.Reporting;

public sealed class DisclosureTests
{
    private const string Summary = "Something happened.";

    private static readonly NoteKind Kind = new("some-code", Summary);
    private static readonly Estimate Everyone = new() { Units = 500, UnitsInWindow = 300 };

    [Theory]
    [InlineData("public", 11, 100, "In full.")]
    [InlineData("public", 11, 3, "In full.")]
    [InlineData("names-subgroup", 11, 100, "In full.")]
    [InlineData("names-subgroup", 11, 3, Summary)]
    [InlineData("private", 11, 100, Summary)]
    [InlineData("private", 1, 3, "In full.")]
    public void A_note_is_quoted_only_as_far_as_its_privacy_allows(
        string privacy,
        int smallestCount,
        int subgroupUnits,
        string expected
    )
    {
        Estimate subgroup = Everyone with { Subgroup = "north", UnitsInWindow = subgroupUnits };
        Note note = Kind.Saying(Message.Of("In full.", Names.Find<Privacy>(privacy)!.Value));

        Assert.Equal(expected, FirstNote(new() { Estimates = [Everyone, subgroup], Notes = [note] }, smallestCount));
    }

    [Fact]
    public void A_subgroup_with_no_estimate_makes_every_subgroups_name_private()
    {
        Note naming = Kind.Saying(Message.Of("For subgroup MRN7.", Privacy.NamesSubgroup));
        Note unestimated = FitNotes.SubgroupNotEstimatedKind.Saying("Too few rows.");

        Assert.Equal(Summary, FirstNote(new() { Estimates = [Everyone], Notes = [naming, unestimated] }));
    }

    [Theory]
    [InlineData(10, Summary)]
    [InlineData(11, Summary + " This concerns 11 units.")]
    [InlineData(495, Summary)]
    public void A_summary_has_its_count_of_units_if_that_gives_away_no_small_one(int units, string expected)
    {
        Note note = Kind.Saying("At line 7.") with { Units = units };

        Assert.Equal(expected, FirstNote(new() { Estimates = [Everyone], Notes = [note] }));
    }

    [Theory]
    [InlineData("command-line", "--bandwidth")]
    [InlineData("study", "`bandwidth`")]
    public void A_note_names_options_as_the_runs_host_does(string host, string expected)
    {
        Note note = Kind.Saying($"Widen {Advice.Option("bandwidth")}.");
        var result = new AnalysisResult
        {
            Estimates = [Everyone],
            Notes = [note],
            Host = Names.Find<Host>(host)!.Value,
        };

        Assert.Equal($"Widen {expected}.", FirstNote(result));
    }

    private static string FirstNote(AnalysisResult result, int smallestCount = 11) =>
        new Disclosure(result, Everyone, new SmallCounts(smallestCount)).Notes[0].Text;
}
