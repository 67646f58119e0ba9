using DynRd.Statistics;
using static DynRd.Statistics.Advice;
using static DynRd.Statistics.Wording;

namespace DynRd.Pipeline.Notes;

/// <summary>How many records have dates that cannot be right, by what is wrong.</summary>
internal readonly record struct ImpossibleDates(
    long BeforeBirth,
    long AfterDeath,
    long DeathsOnNoDate,
    long OverlappingStays,
    long BackwardStays,
    long BackwardCourses
);

/// <summary>The catalogue's notes on the patients, diagnoses, stays and orders of an extract.</summary>
internal static class RecordNotes
{
    private static readonly NoteKind ImpossibleKind = new(
        "impossible-dates",
        "Some events lie before birth or after death, or stays overlap, or courses end before they start."
    );

    public static Note Impossible(ImpossibleDates counts)
    {
        string found = Listed(
            ("events before birth", counts.BeforeBirth),
            ("events after death", counts.AfterDeath),
            ("deaths without a full date", counts.DeathsOnNoDate),
            ("stays that overlap an earlier one", counts.OverlappingStays),
            ("stays that end before they start", counts.BackwardStays),
            ("courses that end before they start", counts.BackwardCourses)
        );
        return ImpossibleKind.Saying(
            $"Some dates cannot be right, and were loaded as they are: {found}. A few are usual. If there are many, "
                + $"check how the extract was made."
        );
    }

    private static readonly NoteKind OrdersSetAsideKind = new(
        "orders-set-aside",
        "Orders that were cancelled, or whose doses were recorded as given or not given, are no treatments themselves."
    );

    public static Note OrdersSetAside(long cancelled, long answered)
    {
        string found = Listed(
            ("cancelled orders, which end before they start", cancelled),
            ("orders with a record of their doses, of which only those given count", answered)
        );
        return OrdersSetAsideKind.Saying($"Left out of treatments: {found}.");
    }

    private static readonly NoteKind NoDischargeKind = new(
        "no-discharge",
        "Some diagnoses that were coded at discharge have no admission to give their date."
    );

    public static Note NoDischarge(long guessed, long undated)
    {
        string found = Listed(("dated by the last record of their stay", guessed), ("left out", undated));
        return NoDischargeKind.Saying(
            $"Some diagnoses have no time of discharge to date them: {found}. Load admissions to date them."
        );
    }

    private static readonly NoteKind LoneTableKind = new(
        "lone-table",
        "A table of a health extract that was loaded by itself made a plain table, which panels do not read."
    );

    public static Note LoneTable(string file, string format) =>
        LoneTableKind.Saying(
            $"{file} looks like part of a health extract, and was loaded as a plain table, with all its columns. For "
                + $"panels to use it, load its folder or give {Option("as", format)}."
        );

    public static Note LoneDictionary(string file) =>
        LoneTableKind.Saying(
            $"{file} looks like a dictionary of a health extract, and was loaded as a plain table. For it to explain "
                + $"the extract's codes, put it beside the records, or name both in one load."
        );

    private static readonly NoteKind UnreadSheetsKind = new(
        "unread-sheets",
        "Sheets of a workbook that are hidden, or no part of the extract, were not read."
    );

    public static Note UnreadSheets(string file, string sheets) =>
        UnreadSheetsKind.Saying(
            $"Sheets of {file} that are hidden, or no part of the extract, were not read: {sheets}."
        );

    private static readonly NoteKind UnconfirmedKind = new(
        "caveat",
        "Conditions that are unconfirmed, provisional or differential count as diagnoses."
    );

    public static Caveat Unconfirmed { get; } =
        new(UnconfirmedKind, "conditions that are unconfirmed, provisional or differential, as diagnoses");

    private static readonly NoteKind OvernightVisitKind = new(
        "caveat",
        "Some OMOP visits last overnight, and are no admissions because nothing shows their concept to be inpatient."
    );

    public static Caveat OvernightVisit { get; } =
        new(OvernightVisitKind, "overnight visits as no admissions, for want of a concept or of CONCEPT_ANCESTOR");

    private static readonly NoteKind SplitConceptKind = new(
        "caveat",
        "The records of some OMOP concepts are listed under several codes, and only the concept id finds them all."
    );

    public static Caveat SplitConcept { get; } =
        new(SplitConceptKind, "records under another code than others of their concept, whose id alone finds them all");

    private static readonly NoteKind DatetimeOnOtherDayKind = new(
        "caveat",
        "Some OMOP records have a datetime on another day than their date, and were kept on the date."
    );

    public static Caveat DatetimeOnOtherDay { get; } =
        new(DatetimeOnOtherDayKind, "records whose datetime is on another day than their date, kept on the date");

    private static readonly NoteKind UnreadTimeOfDayKind = new(
        "caveat",
        "Some OMOP measurements have a measurement_time that is no time of day, and so have only a date."
    );

    public static Caveat UnreadTimeOfDay { get; } =
        new(UnreadTimeOfDayKind, "measurements by their date alone, as measurement_time is no time such as 08:30");

    private static readonly NoteKind EndFromSupplyKind = new(
        "caveat",
        "Some OMOP exposures end on their first day despite a longer supply, and were taken to last for the supply."
    );

    public static Caveat EndFromSupply { get; } =
        new(EndFromSupplyKind, "drugs as lasting for their days_supply, although their end date is their start date");

    private static readonly NoteKind ImpossibleBirthYearKind = new(
        "caveat",
        "Some patients have a year of birth that cannot be right, which was taken as unknown."
    );

    public static Caveat ImpossibleBirthYear { get; } =
        new(ImpossibleBirthYearKind, "patients with their year of birth unknown, as the one given cannot be right");

    private static readonly NoteKind BornCenturyEarlierKind = new(
        "caveat",
        "Some years of birth have two digits and would lie in the future, so they were taken as a century earlier."
    );

    public static Caveat BornCenturyEarlier { get; } =
        new(BornCenturyEarlierKind, "patients as born a century earlier, as their two-digit year lay in the future");

    private static string Listed(params (string What, long Count)[] counts) =>
        string.Join("; ", counts.Where(each => each.Count > 0).Select(each => $"{each.What} ({Count(each.Count)})"));
}
