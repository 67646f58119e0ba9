using DynRd.Pipeline.Panels.Codes;
using DynRd.Statistics;
using static DynRd.Statistics.Advice;
using static DynRd.Statistics.OptionText;

namespace DynRd.Pipeline.Panels;

/// <summary>The options of a panel that say who is in it, for how long, and how events and treatments count.</summary>
internal static class CohortOptionTable
{
    private const int OldestAge = 150;

    public static OptionSpec<PanelOptions>[] Specs { get; } =
    [
        new ListOption<PanelOptions>("outcome_event", "codes")
        {
            Help =
                "The outcome is 1 in the period of the first such diagnosis or procedure since the first running "
                + "value, and later readings are ineligible. death and admission are codes too.",
            Set = (options, codes) => options with { OutcomeEvents = CodeSet.Parse(codes, options.CodeFiles) },
        },
        new SwitchOption<PanelOptions>("recurrent")
        {
            Help = "Count every event, and stay eligible after one.",
            Set = (options, isOn) => options with { Recurrent = isOn },
        },
        new ListOption<PanelOptions>("with", "columns")
        {
            Help = "Add the columns age, sex or both. Age is in years, from the year of birth.",
            Set = (options, names) => options with { With = ReadTraits(names) },
        },
        new ValueOption<PanelOptions>("min_age", "years")
        {
            Help = "A row is ineligible below this age.",
            Set = (options, text) => options with { MinAge = ReadAge(text) },
        },
        new ValueOption<PanelOptions>("max_age", "years")
        {
            Help = "A row is ineligible above this age.",
            Set = (options, text) => options with { MaxAge = ReadAge(text) },
        },
        new ValueOption<PanelOptions>("eligible", "name")
        {
            Help =
                "Whether a reading is eligible while a course of the treatment runs: all or untreated. Default: all.",
            Set = (options, name) => options with { Eligible = Named<Eligible>(name) },
        },
        new ListOption<PanelOptions>("exclude_prior", "codes")
        {
            Help = "Leave out patients with such a diagnosis or treatment before their first running value.",
            Set = (options, codes) => options with { ExcludePrior = CodeSet.Parse(codes, options.CodeFiles) },
        },
        new ValueOption<PanelOptions>("washout", "length")
        {
            Help = "Begin only after this long under observation, such as 1year.",
            Set = (options, text) => options with { Washout = Duration.Parse(text) },
        },
        new ValueOption<PanelOptions>("treatment_within", "length")
        {
            Help =
                "A row is treated if a course starts after its reading and within this time, such as 90day or 6h. "
                + "A course counts for one reading only.",
            Set = (options, text) => options with { TreatmentWithin = Duration.Parse(text) },
        },
        new ValueOption<PanelOptions>("treatment_counts", "name")
        {
            Help =
                "What counts as treated: starts of new courses, with refills joined; exposure, every period on "
                + "treatment; or records, each where it starts. Default: starts within a time, else records.",
            Set = (options, name) => options with { TreatmentCounts = Named<TreatmentCounts>(name) },
        },
        new ValueOption<PanelOptions>("refill_gap", "length")
        {
            Help =
                "A supply that starts within this time of the end of another is a refill. Default: 30day after a "
                + "supply of a week or more; 0 after a shorter one, and where units are stays.",
            Set = (options, text) => options with { RefillGap = Duration.Parse(text) },
        },
        new ValueOption<PanelOptions>("until", "name")
        {
            Help =
                "A trajectory ends at the last reading, or with enrolment, the stay, the extract or life: reading or "
                + "enrolment. Default: enrolment for events, else reading.",
            Set = (options, name) => options with { Until = Named<Until>(name) },
        },
        new ValueOption<PanelOptions>("per", "name")
        {
            Help = "The unit: patient, or stay, which adds the column patient. Default: patient.",
            Set = (options, name) => options with { Per = Named<Per>(name) },
        },
    ];

    public static IEnumerable<OptionError> FindConflicts(PanelOptions options) =>
        [.. OfEvents(options), .. OfTreatment(options), .. OfCohort(options)];

    private static IEnumerable<OptionError> OfEvents(PanelOptions options)
    {
        if (options.HasEvent && !options.OutcomeCodes.IsEmpty)
            yield return new("outcome_event", $"takes the place of {Option("outcome_code")}: give one of them.");
        if (options.HasEvent && options.OutcomeUnit is not null)
            yield return new("outcome_unit", $"cannot go with {Option("outcome_event")}: an event has no unit.");
        if (options.HasEvent && options.OutcomeRange is not null)
            yield return new("outcome_range", $"cannot go with {Option("outcome_event")}: an event has no value.");
        if (options.Recurrent && !options.HasEvent)
            yield return new("recurrent", $"needs {Option("outcome_event")}.");
    }

    private static IEnumerable<OptionError> OfTreatment(PanelOptions options)
    {
        Message needsCode = $"needs {Option("treatment_code")}.";
        if (!options.HasTreatment && options.NeedsUntreated)
            yield return new("eligible", $"{Choice(Eligible.Untreated)} {needsCode}");
        if (!options.HasTreatment && options.TreatmentWithin is not null)
            yield return new("treatment_within", needsCode);
        if (!options.HasTreatment && options.TreatmentCounts is not null)
            yield return new("treatment_counts", needsCode);
        if (options.RefillGap is not null && !options.JoinsRefills && !options.NeedsUntreated)
        {
            yield return new(
                "refill_gap",
                $"does nothing unless refills are joined. Add {Option("treatment_counts", TreatmentCounts.Starts)} "
                    + $"or {Choice(TreatmentCounts.Exposure)}."
            );
        }
    }

    private static IEnumerable<OptionError> OfCohort(PanelOptions options)
    {
        if (options.MinAge > options.MaxAge)
            yield return new("min_age", $"is above {Option("max_age")}, so no row could be eligible.");
        if (options.ExcludePrior.Has(EventSet.Death))
            yield return new("exclude_prior", $"cannot have death, which comes before no running value.");

        Message isTheUnit = $"cannot have admission with {Option("per", Per.Stay)}, under which each one opens a unit.";
        if (options.IsPerStay && options.OutcomeEvents.Has(EventSet.Admission))
            yield return new("outcome_event", isTheUnit);
        if (options.IsPerStay && options.ExcludePrior.Has(EventSet.Admission))
            yield return new("exclude_prior", isTheUnit);
    }

    private static Trait[] ReadTraits(IReadOnlyList<string> names) =>
        [.. string.Join(',', names).Split(',').Select(name => Named<Trait>(name.Trim())).Distinct()];

    private static int ReadAge(string text)
    {
        if (WholeNumberOrNull(text) is int age and >= 0 and <= OldestAge)
            return age;
        throw new FormatException($"must be a whole number of years from 0 to {OldestAge}, not '{text}'.");
    }
}
