using Dapper;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;
using static DynRd.Pipeline.Panels.TimeSql;

namespace DynRd.Pipeline.Panels;

/// <summary>Finds in a finished panel's work tables what was left out or assumed, and words it as notes.</summary>
internal sealed class PanelReview(SqliteConnection database, PanelSources sources)
{
    private readonly PanelOptions options = sources.Options;

    private string Starts => new TreatedSql(sources).Starts;

    /// <summary>Those that could change the answer come first.</summary>
    public IReadOnlyList<Note> Notes(PanelPlan plan, PanelCounts panel) =>
        [
            .. OnTiming(plan),
            .. OnEvents(),
            .. OnPeople(),
            .. OnStays(panel),
            .. OnEnrolment(),
            .. OnReadingsOutside(),
            .. OnShape(plan, panel),
            .. OnTreatments(panel),
            .. panel.Gaps > 0 ? [PanelNotes.OutcomeGaps(panel.Gaps)] : Array.Empty<Note>(),
        ];

    private long Count(string rows) => database.ExecuteScalar<long>($"SELECT count(*) FROM {rows}");

    private long CountUnits(string rows) => database.ExecuteScalar<long>($"SELECT count(DISTINCT unit) FROM {rows}");

    private IEnumerable<Note> OnTiming(PanelPlan plan)
    {
        if (options.HasTreatment && options.TreatmentWithin is null)
        {
            long early = Count(
                $"""
                {Starts} AS t
                CROSS JOIN dynrd_running AS r ON r.unit = t.unit AND r.period = {sources.Periods.Of("t")}
                WHERE r.barred IS NULL AND {Before("t", "r")}
                """
            );
            if (early > 0)
                yield return CohortNotes.TreatmentBeforeReading(early);
        }

        bool isTimed = options.TreatmentWithin is not null || options.NeedsUntreated || options.HasEvent;
        if (isTimed && options.Pick != Pick.First && plan.RunningRepeats > 0)
            yield return CohortNotes.LaterReadings(options.Pick.Name());

        if (options.JoinsRefills || options.NeedsUntreated)
        {
            long endless = Count("dynrd_given WHERE end_time IS NULL AND ends = time");
            bool lengthMatters = options.NeedsUntreated || options.TreatmentCounts is not null;
            if (endless > 0 && lengthMatters && options.RefillGap is null)
                yield return CohortNotes.UnknownLength(endless, Count("dynrd_given"));
        }

        const string RunOut = $"""
            dynrd_running AS r
            WHERE barred = {ReadingSql.OnTreatment}
              AND (SELECT 1 FROM dynrd_supplies AS s
                   WHERE s.patient = r.patient AND s.moment <= unixepoch(r.time, '+1 day')
                     AND s.time <= r.time AND date(s.ends) >= date(r.time)
                   ORDER BY s.moment DESC LIMIT 1) IS NULL
            """;
        long awaiting = options is { NeedsUntreated: true, RefillGap: null, IsPerStay: false } ? Count(RunOut) : 0;
        if (awaiting > 0)
            yield return CohortNotes.AwaitingRefill(awaiting);
    }

    private IEnumerable<Note> OnEvents()
    {
        if (!options.HasEvent)
            yield break;

        const string Counted = "SELECT unit FROM dynrd_outcome JOIN dynrd_spans USING (unit) WHERE period <= seen";
        long late = CountUnits($"dynrd_unit_events WHERE is_since AND unit NOT IN ({Counted})");
        if (late > 0)
            yield return CohortNotes.EventsAfterEnd(late, options.EndsWithEnrolment);
        if (Count($"({Counted})") == 0)
            yield return CohortNotes.NoEvents();

        if (options.IsByVisit)
            yield return CohortNotes.EventsByVisit();

        const string Repeats = $"SELECT count(*) - (SELECT total(value) FROM dynrd_outcome) {EventSql.Counted}";
        long repeats = options.Recurrent ? database.ExecuteScalar<long>(Repeats) : 0;
        if (repeats > 0)
            yield return CohortNotes.SameDayRepeats(repeats);

        long prior = CountUnits("dynrd_unit_events WHERE NOT is_since");
        if (prior > 0 && !options.Recurrent)
            yield return CohortNotes.PriorEvents(prior);

        long sameDay = database.ExecuteScalar<long>(
            $"""
            SELECT count(DISTINCT e.unit)
            FROM dynrd_unit_events AS e CROSS JOIN dynrd_running AS r ON r.unit = e.unit AND r.period = e.period
            WHERE NOT e.is_death AND r.barred IS NULL AND {Unordered("e", "r")}
            """
        );
        if (sameDay > 0)
            yield return CohortNotes.SameDayEvents(sameDay);
    }

    private IEnumerable<Note> OnPeople()
    {
        long Lacking(string column) =>
            Count(
                $"""
                (SELECT DISTINCT patient FROM dynrd_spans)
                LEFT JOIN {ExtractContents.People} USING (patient) WHERE {column} IS NULL
                """
            );

        long ages = options.LimitsAge || options.With.Contains(Trait.Age) ? Lacking("birth_year") : 0;
        if (ages > 0)
            yield return CohortNotes.UnknownAge(ages, options.LimitsAge);

        string undated = $"dynrd_spans JOIN {ExtractContents.People} USING (patient) WHERE dead AND death_time IS NULL";
        bool deathMatters = options.EndsWithEnrolment || options.OutcomeEvents.Has(EventSet.Death);
        if (deathMatters && sources.Extract.Has(undated))
            yield return CohortNotes.UndatedDeaths(CountUnits(undated));

        long sexes = options.With.Contains(Trait.Sex) ? Lacking("sex") : 0;
        if (sexes > 0)
            yield return CohortNotes.UnknownSex(sexes);
    }

    private IEnumerable<Note> OnStays(PanelCounts panel)
    {
        if (options.IsPerStay && !sources.Extract.HasAdmissions)
            yield return CohortNotes.StaysFromRecords();

        long openStays = options.IsPerStay
            ? Count($"dynrd_units JOIN dynrd_spans USING (unit) WHERE ends >= {Never}")
            : 0;
        if (openStays > 0)
            yield return CohortNotes.OpenStays(openStays);

        bool isDaily = options.Every is { Kind: PeriodKind.Seconds } or { Kind: PeriodKind.Days, Size: 1 };
        long bridged = isDaily && !options.IsPerStay && panel.Gaps > 0 ? CountBridged() : 0;
        if (bridged > 0)
            yield return CohortNotes.BridgedStays(bridged);
    }

    /// <summary>The patients whose trajectories take in more than one admission.</summary>
    private long CountBridged()
    {
        if (!sources.Extract.HasAdmissions && !sources.Extract.NamesAdmissions)
            return 0;

        string PeriodOf(string time) => sources.Periods.ByClock(time, offset: "0");

        return Count(
            $"""
            (SELECT 1 FROM {sources.Extract.Admissions} AS a CROSS JOIN dynrd_spans AS s ON s.unit = a.patient
             WHERE {PeriodOf("a.ends")} >= s.first AND {PeriodOf("a.time")} <= s.last
             GROUP BY s.unit HAVING count(*) > 1)
            """
        );
    }

    private IEnumerable<Note> OnEnrolment()
    {
        if (!options.NeedsSpells || options.IsPerStay)
            yield break;

        var followUp = new FollowUpSql(sources);
        long unenrolled = Count("dynrd_unenrolled");
        if (unenrolled > 0 && followUp.RequiresEnrolment)
            yield return CohortNotes.UnenrolledLeftOut(unenrolled);
        else if (unenrolled > 0)
            yield return CohortNotes.Unenrolled(unenrolled, options.Washout is not null, LastYear());

        const string BeforeEnrolment = """
            dynrd_follow_up AS f CROSS JOIN dynrd_enrolment AS e ON e.patient = f.patient AND e.spell = 1
            WHERE f.time < e.time AND NOT f.has_prior
            """;
        long early = followUp.UsesEnrolment ? Count(BeforeEnrolment) : 0;
        if (early > 0)
            yield return CohortNotes.BeforeEnrolment(early);
    }

    /// <summary>The year in which the extract ends; null if each patient's dates are shifted.</summary>
    private int? LastYear() =>
        sources.Extract.HasShiftedDates
            ? null
            : database.ExecuteScalar<int>($"SELECT {PeriodSql.Year("time")} FROM dynrd_extract_end");

    private IEnumerable<Note> OnReadingsOutside()
    {
        if (!options.IsPerStay && !options.NeedsSpells)
            yield break;

        string excluded = WorkTable.If(
            sources.Prior is not null,
            "WHERE unit IS NULL OR unit NOT IN (SELECT unit FROM dynrd_follow_up WHERE has_prior)"
        );
        long used = database.ExecuteScalar<long>("SELECT sum(readings) FROM dynrd_running");
        long outside = Count($"dynrd_running_readings {excluded}") - used;
        if (outside > 0)
            yield return CohortNotes.ReadingsOutside(outside, options.IsPerStay, options.Washout is not null);
    }

    private IEnumerable<Note> OnShape(PanelPlan plan, PanelCounts panel)
    {
        if (plan.RunningRepeats + plan.OutcomeRepeats > 0)
            yield return PanelNotes.Repeats(plan.RunningRepeats, plan.OutcomeRepeats, options.Pick.Name());
        if (plan.EarlyPeriods > 0)
            yield return PanelNotes.EarlyReadings(plan.EarlyPeriods);
        if (options.HasEvent && options.OutcomeLead > 0)
            yield return PanelNotes.LedEvents();
        if (!options.HasEvent && options.OutcomeLead == 0)
            yield return PanelNotes.SamePeriod();
        if (options.HidesLead)
            yield return PanelNotes.HiddenLead(options.OutcomeLead);

        // The flow tells of those whom a criterion bars, and no other start would help them.
        bool outcomesOpen = options.Start == Start.Any && !options.HasEvent;
        if (outcomesOpen && panel.NeverEligible + panel.LateStarts > 0)
        {
            const string FirstRunning = "(SELECT min(period) FROM dynrd_running AS r WHERE r.unit = s.unit)";
            long never = Count($"dynrd_spans AS s WHERE {FirstRunning} IS NULL");
            long late = Count($"dynrd_spans AS s WHERE {FirstRunning} > first");
            if (never + late > 0)
                yield return PanelNotes.IneligibleStart(never, late);
        }
    }

    private IEnumerable<Note> OnTreatments(PanelCounts panel)
    {
        if (panel.Treated is not { } treatedRows)
            yield break;

        if (options.TreatmentWithin is not null)
        {
            string ofPanel = $"{Starts} WHERE patient IN (SELECT patient FROM dynrd_spans)";
            long unprompted = Count(ofPanel) - Count("dynrd_prompted");
            if (unprompted > 0 && options.Counting != TreatmentCounts.Exposure)
                yield return CohortNotes.Unprompted(unprompted, Count(ofPanel));

            long sameDay = Count("dynrd_prompted WHERE is_unordered");
            if (sameDay > 0)
                yield return CohortNotes.SameDayTreatments(sameDay);
        }
        else if (options.Counting != TreatmentCounts.Exposure)
        {
            long withoutStay = options.IsPerStay ? Count($"({UnitlessPeriods()})") : 0;
            long outside = Count("dynrd_treated") + withoutStay - treatedRows;
            if (outside > 0)
                yield return PanelNotes.TreatmentsOutside(outside);
        }

        if (options is { TreatmentCounts: null, TreatmentWithin: null, IsByVisit: false })
        {
            string PeriodOf(string time) => sources.Periods.ByClock(time, "utc_offset");

            long lasting = Count($"dynrd_given WHERE {PeriodOf("end_time")} > {PeriodOf("time")} + 1");
            if (lasting > 0)
                yield return PanelNotes.LastingTreatments(lasting);
        }
    }

    private string UnitlessPeriods() =>
        $"SELECT DISTINCT patient, {sources.Periods.Of("t")} FROM {Starts} AS t WHERE unit IS NULL";
}
