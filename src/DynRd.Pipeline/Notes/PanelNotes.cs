using DynRd.Statistics;
using static DynRd.Statistics.Advice;
using static DynRd.Statistics.Message;
using static DynRd.Statistics.Wording;

namespace DynRd.Pipeline.Notes;

/// <summary>The catalogue's notes on making a panel from readings. A column is running or outcome.</summary>
internal static class PanelNotes
{
    /// <summary>The code of the notes on a panel's lead that would bias an estimate.</summary>
    private const string LeadCode = "panel-lead";

    private static readonly NoteKind UnconvertibleKind = new(
        "unconvertible",
        "Readings whose unit of measure could not be converted were left out."
    );

    /// <summary>Each of <paramref name="readings"/> is a count and a unit: "12 in U/L".</summary>
    public static Note Unconvertible(string column, string unit, IEnumerable<string> readings) =>
        UnconvertibleKind.Saying(
            $"Some {column} readings cannot be converted to {unit}: {string.Join(", ", readings)}. They were left out."
        );

    private static readonly NoteKind ConvertedKind = new(
        "converted",
        "Readings in other units of measure were converted to a common one."
    );

    /// <summary>Each of <paramref name="conversions"/> gives a count, a unit and a formula.</summary>
    public static Note Converted(
        string column,
        string? analyte,
        string unit,
        bool unitWasGiven,
        IEnumerable<string> conversions
    )
    {
        string values = analyte is null ? $"{column} values" : $"{column} values ({analyte})";
        Message why = Empty;
        if (!unitWasGiven)
            why = $", their commonest unit ({Option($"{column}_unit")} fixes it)";
        return ConvertedKind.Saying($"The {values} are in {unit}{why}. Converted: {string.Join("; ", conversions)}.");
    }

    private static readonly NoteKind CensoredAtLimitKind = new(
        "censored",
        "Censored readings, such as <5 or High, were counted as their limit."
    );

    public static Note CensoredAtLimit(string column, long readings) =>
        CensoredAtLimitKind.Saying(
            $"Censored {column} readings (such as <5 or High) that count as their limit: {Count(readings)}. "
                + $"{Option("censored", "drop")} leaves them out."
        );

    private static readonly NoteKind CensoredLeftOutKind = new(
        "censored",
        "Censored readings, such as <5 or High, were left out."
    );

    public static Note CensoredDropped(string column, long readings) =>
        CensoredLeftOutKind.Saying($"Censored {column} readings left out: {Count(readings)}.");

    public static Note CensoredWithoutLimit(string column, long readings) =>
        CensoredLeftOutKind.Saying($"Censored {column} readings left out for want of a limit: {Count(readings)}.");

    private static readonly NoteKind RepeatsKind = new(
        "repeats",
        "Where a period had several readings, they were reduced to one."
    );

    public static Note Repeats(long runningPeriods, long outcomePeriods, string pick) =>
        RepeatsKind.Saying(
            $"{Count(runningPeriods, "period")} had several running readings and {Count(outcomePeriods)} had several "
                + $"outcomes; the {pick} was used ({Option("pick")})."
        );

    private static readonly NoteKind EarlyReadingsKind = new(
        "early-readings",
        "Sensor readings that came seconds early were counted in the period that was about to start."
    );

    public static Note EarlyReadings(long periods) =>
        EarlyReadingsKind.Saying(
            $"Readings waver around the starts of periods, so those that came seconds early count in the period that "
                + $"was about to start: {Count(periods)}."
        );

    private static readonly NoteKind SamePeriodKind = new(
        "same-period",
        "Each outcome is from the same period as its running value, so it may have been measured before the decision."
    );

    public static Note SamePeriod() =>
        SamePeriodKind.Saying(
            $"Each outcome is from the same period as its running value. If it was measured before the decision, as "
                + $"at one check-up, give {Option("outcome_lead", 1)} to {TheEstimate}, which can then use that "
                + $"check-up's value as a baseline."
        );

    private static readonly NoteKind HiddenLeadKind = new(
        LeadCode,
        "The panel's outcomes are shifted by several periods, so those that seem earlier may follow the decision."
    );

    public static Note HiddenLead(int lead) =>
        HiddenLeadKind.Saying(
            $"An estimate cannot tell that the panel's outcomes are from {Public(Count(lead, "period"))} later. Under "
                + $"{Switch("history")}, {Option("follow_up", FollowUp.Adjust)} or {Option("gaps", Gaps.Weight)} it "
                + $"would adjust for outcomes that follow the decision, which biases it. Give "
                + $"{Option("outcome_lead")} to {TheEstimate} instead."
        );

    private static readonly NoteKind TwoLeadsKind = new(
        LeadCode,
        "Both the panel and an estimate take the outcome from a later period, so the two leads add up."
    );

    public static Note TwoLeads() =>
        TwoLeadsKind.Saying(
            $"Both the panel and an estimate have {Option("outcome_lead")}. The two add up, and the estimate's "
                + $"baseline then follows the decision. Give it to {TheEstimate} alone."
        );

    private static readonly NoteKind LedEventsKind = new(
        LeadCode,
        "The outcome is an event, and a lead passes over the events that follow a reading most closely."
    );

    public static Note LedEvents() =>
        LedEventsKind.Saying(
            $"The outcome is an event, which counts in its own period. With {Option("outcome_lead")}, the events "
                + $"that follow a reading most closely are passed over, and who has one may depend on the treatment. "
                + $"Leave it out."
        );

    /// <summary>Whether a note is about a panel's lead, which a study judges together with its estimates'.</summary>
    public static bool IsAboutLead(Note note) => note.Kind == SamePeriodKind || note.Code == LeadCode;

    private static readonly NoteKind IneligibleStartKind = new(
        "ineligible-start",
        "Some units have no running value in their first period, or none at all."
    );

    public static Note IneligibleStart(long neverEligible, long lateStarts) =>
        IneligibleStartKind.Saying(
            $"Units with no running value: {Count(neverEligible)}; with none in their first period: "
                + $"{Count(lateStarts)} more. {Option("start", "running")} begins each trajectory at its first "
                + $"running value."
        );

    private static readonly NoteKind TreatmentsOutsideKind = new(
        "treatments-outside",
        "Treatments outside their patients' trajectories were left out."
    );

    public static Note TreatmentsOutside(long periods) =>
        TreatmentsOutsideKind.Saying(
            $"Treatments in {Count(periods, "period")} outside their patients' trajectories were left out."
        );

    private static readonly NoteKind LastingTreatmentsKind = new(
        "lasting-treatments",
        "A treatment that lasted through later periods counts only where it starts."
    );

    public static Note LastingTreatments(long treatments) =>
        LastingTreatmentsKind.Saying(
            $"{Count(treatments, "treatment")} lasted through later periods; each counts only where it starts."
        );

    private static readonly NoteKind GapsKind = new(
        "gaps",
        "The outcome has gaps, for which an estimate needs a rule."
    );

    public static Note OutcomeGaps(long gaps) =>
        GapsKind.Saying(
            $"The outcome has {Count(gaps, "gap")}: {TheEstimate} will need a rule for them. "
                + $"{Option("gaps", Gaps.Weight)} allows for who comes back; {Choice(Gaps.Zero)}, "
                + $"{Choice(Gaps.Carry)} and {Choice(Gaps.Truncate)} do not."
        );

    private static Message TheEstimate => InStudy(Public("the [[estimate]]"), Public("dynrd estimate"));
}
