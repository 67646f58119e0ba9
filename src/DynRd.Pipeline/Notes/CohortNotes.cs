using DynRd.Statistics;
using static DynRd.Statistics.Advice;
using static DynRd.Statistics.Message;
using static DynRd.Statistics.Wording;

namespace DynRd.Pipeline.Notes;

/// <summary>The notes on who is in a panel, for how long, and the timing of events and treatments.</summary>
internal static class CohortNotes
{
    private static readonly NoteKind TreatmentBeforeReadingKind = new(
        "treatment-before-reading",
        "Some treatments started before the reading of their period, and yet count as its result."
    );

    public static Note TreatmentBeforeReading(long treatments) =>
        TreatmentBeforeReadingKind.Saying(
            $"{Count(treatments, "treatment")} started before the reading of the same period, which cannot have led "
                + $"to them, and yet count in its row. {Option("treatment_within", "90day")} or {Choice("6h")} counts "
                + $"a treatment for the reading that it follows."
        );

    private static readonly NoteKind LaterReadingsKind = new(
        "later-readings",
        "A period's running value may have been measured after a treatment that an earlier one led to."
    );

    public static Note LaterReadings(string pick) =>
        LaterReadingsKind.Saying(
            $"The {Public(pick)} of a period's running values depends on readings that come after its first, and so "
                + $"perhaps on the treatment that the first led to. {Option("pick", "first")} does not look ahead."
        );

    private static readonly NoteKind UnknownLengthKind = new(
        "unknown-length",
        "Treatments with no recorded end were each taken as a single dose."
    );

    public static Note UnknownLength(long endless, long all) =>
        UnknownLengthKind.Saying(
            $"{Count(endless)} of {Count(all, "treatment")} have no end, and were each taken as a single dose. If "
                + $"they are prescriptions that last, {Option("refill_gap", "90day")} joins those that are no further "
                + $"apart into one course."
        );

    private static readonly NoteKind AwaitingRefillKind = new(
        "awaiting-refill",
        "Readings soon after a supply ran out were taken to be on treatment, since a refill could still come."
    );

    public static Note AwaitingRefill(long rows) =>
        AwaitingRefillKind.Saying(
            $"Rows that are ineligible although their supply had run out, since a refill could still come: "
                + $"{Count(rows)}. {Option("refill_gap", "0")} ends a course with its supply."
        );

    private static readonly NoteKind EventsAfterEndKind = new(
        "events-after-end",
        "Events after the end of their trajectories were not counted."
    );

    public static Note EventsAfterEnd(long units, bool endsWithEnrolment)
    {
        Message why = $"enrolment, the stay or life had ended.";
        if (!endsWithEnrolment)
        {
            why =
                $"the period of the last reading. Who is measured again may depend on the treatment and the event; "
                + $"{Option("until", "enrolment")} counts them.";
        }

        return EventsAfterEndKind.Saying($"The event of {Count(units, "unit")} was not counted: it came after {why}");
    }

    private static readonly NoteKind NoEventsKind = new("no-events", "No unit has the event while it is followed.");

    public static Note NoEvents() =>
        NoEventsKind.Saying(
            $"No unit has the event between its first running value and its last row, so every outcome is 0. Check "
                + $"{Option("outcome_event")}."
        );

    private static readonly NoteKind EventsByVisitKind = new(
        "events-by-visit",
        "An event counts for the last visit before it, however long ago that was."
    );

    public static Note EventsByVisit() =>
        EventsByVisitKind.Saying(
            $"Each event counts for the last visit on or before its day, however long ago that was, so those who come "
                + $"more often have their events discounted more. If treatment changes how often people come, choose "
                + $"a length of time, such as {Option("every", "year")}."
        );

    private static readonly NoteKind SameDayRepeatsKind = new(
        "same-day-repeats",
        "Records of one day that may tell of the same event were counted once."
    );

    public static Note SameDayRepeats(long records) =>
        SameDayRepeatsKind.Saying(
            $"Records taken to repeat an event of the same day, and not counted again: {Count(records)}. A day has "
                + $"several events only if records of one code have different clock times."
        );

    private static readonly NoteKind PriorEventsKind = new(
        "prior-events",
        "Some units had the event before their first running value, so a later record of it may be no new event."
    );

    public static Note PriorEvents(long units) =>
        PriorEventsKind.Saying(
            $"{Count(units, "unit")} had the event before the first running value. They stay in, and their next "
                + $"record of it counts. For a first diagnosis, give the same codes to {Option("exclude_prior")}."
        );

    private static readonly NoteKind SameDayKind = new(
        "same-day",
        "An event or treatment on the day of a reading, with no clock time to order them, was taken to follow it."
    );

    public static Note SameDayEvents(long units) =>
        SameDayKind.Saying(
            $"In {Count(units, "unit")} an event shares its day with a running value, and no clock time orders them. "
                + $"The event was taken to follow the reading, which stays eligible."
        );

    public static Note SameDayTreatments(long treatments) =>
        SameDayKind.Saying(
            $"{Count(treatments, "treatment")} started on the day of a running value, with no clock time to order "
                + $"them. Each was taken to follow the reading."
        );

    private static readonly NoteKind UnknownAgeKind = new("unknown-age", "Some patients have no year of birth.");

    public static Note UnknownAge(long patients, bool isLimited)
    {
        Message result = Public(isLimited ? "all their rows are ineligible" : "their age is empty");
        return UnknownAgeKind.Saying($"Patients with no year of birth: {Count(patients)}. None was guessed: {result}.");
    }

    private static readonly NoteKind UnknownSexKind = new("unknown-sex", "Some patients have no recorded sex.");

    public static Note UnknownSex(long patients) =>
        UnknownSexKind.Saying($"Patients with no recorded sex: {Count(patients)}. They stay in, and it is empty.");

    private static readonly NoteKind UndatedDeathsKind = new(
        "undated-deaths",
        "A death with no date is no event, and ends no trajectory."
    );

    public static Note UndatedDeaths(long units) =>
        UndatedDeathsKind.Saying(
            $"Units whose patient died on an unknown date: {Count(units)}. Such a death is no event, and ends no "
                + $"trajectory."
        );

    private static readonly NoteKind StaysFromRecordsKind = new(
        "stays-from-records",
        "The extract has no table of admissions, so stays were made from the ids that its records bear."
    );

    public static Note StaysFromRecords() =>
        StaysFromRecordsKind.Saying(
            $"The extract has no table of admissions, so each hadm_id is a stay, from its first record to its last. "
                + $"Load admissions to have the true times, and to place the records that bear no hadm_id."
        );

    private static readonly NoteKind OpenStaysKind = new(
        "open-stays",
        "Stays with no recorded end were taken to last to the end of the extract."
    );

    public static Note OpenStays(long stays) =>
        OpenStaysKind.Saying($"Stays with no end, taken to last to the end of the extract: {Count(stays)}.");

    private static readonly NoteKind BridgedStaysKind = new(
        "bridged-stays",
        "A trajectory of days or hours runs from one hospital stay into another."
    );

    public static Note BridgedStays(long patients) =>
        BridgedStaysKind.Saying(
            $"Patients whose trajectory runs through several hospital stays, and all the time between them: "
                + $"{Count(patients)}. {Option("per", "stay")} makes each admission a unit."
        );

    private static readonly NoteKind UnenrolledKind = new(
        "no-enrolment",
        "Patients with no record of enrolment were taken to be observed throughout, or under a washout left out."
    );

    /// <summary>The extract's last year is null where each patient's dates are shifted.</summary>
    public static Note Unenrolled(long patients, bool hasWashout, int? lastYear)
    {
        Message from = Public(hasWashout ? " from their first reading, treatment or visit" : "");
        Message to = Public(
            lastYear is null ? "their last record, as MIMIC-IV shifts dates" : $"the extract's end, in {lastYear}"
        );
        return UnenrolledKind.Saying(
            $"Patients with no record of enrolment, such as OMOP's OBSERVATION_PERIOD: {Count(patients)}. They count "
                + $"as observed{from} up to death or {to}. The events of those who left sooner are missed."
        );
    }

    public static Note UnenrolledLeftOut(long patients) =>
        UnenrolledKind.Saying(
            $"Patients with no record of enrolment, in an extract that has it for others: {Count(patients)}. They "
                + $"were left out, since {Option("washout")} runs from the start of enrolment."
        );

    private static readonly NoteKind BeforeEnrolmentKind = new(
        "before-enrolment",
        "Some trajectories start before enrolment does, when events and treatments may have gone unrecorded."
    );

    public static Note BeforeEnrolment(long patients) =>
        BeforeEnrolmentKind.Saying(
            $"Patients whose first running value comes before their enrolment: {Count(patients)}. Events and "
                + $"treatments of that time may be unrecorded. {Option("washout", "0")} begins only with enrolment."
        );

    private static readonly NoteKind ReadingsOutsideKind = new(
        "readings-outside",
        "Running values outside the time in which their unit is followed were left out."
    );

    public static Note ReadingsOutside(long readings, bool isPerStay, bool hasWashout)
    {
        Message spell = Public(isPerStay ? "any stay" : "the spell of enrolment that is followed, or after death");
        Message washout = Public(hasWashout ? "in the washout or " : "");
        return ReadingsOutsideKind.Saying(
            $"Running values left out, being {washout}outside {spell}: {Count(readings)}."
        );
    }

    private static readonly NoteKind UnpromptedKind = new(
        "unprompted-treatments",
        "Treatments that did not start soon enough after a running value count for no row."
    );

    public static Note Unprompted(long unprompted, long all) =>
        UnpromptedKind.Saying(
            $"{Count(unprompted)} of {Count(all, "start")} of treatment did not follow a row's reading within "
                + $"{Option("treatment_within")}, and count for no row."
        );
}
