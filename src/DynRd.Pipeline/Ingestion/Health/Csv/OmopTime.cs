using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Notes;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>
/// A time that OMOP gives as a date, which is required, and a datetime, which is midnight if the time is not known.
/// </summary>
/// <param name="table">The table.</param>
/// <param name="writer">Counts the times that were not as they should be.</param>
/// <param name="name">As in <c>visit_start</c>_date.</param>
internal sealed class OmopTime(ExtractTable table, ExtractWriter writer, string name)
{
    /// <summary>No local clock is further from UTC.</summary>
    private static readonly TimeSpan WidestOffset = TimeSpan.FromHours(14);

    private readonly int date = table.TimeColumn($"{name}_date");
    private readonly int dateTime = table.TimeColumn($"{name}_datetime");

    /// <summary>Only MEASUREMENT has this column.</summary>
    private readonly int timeOfDay = table.Header[$"{name}_time"];

    /// <exception cref="Statistics.DynRdException">The table has neither column.</exception>
    public OmopTime Required() =>
        date == Headings.Absent && dateTime == Headings.Absent ? throw table.Lacks($"{name}_date") : this;

    /// <summary>The start of something in the current row; null if it has no full date.</summary>
    public Moment? Start()
    {
        Moment? day = table.Time(date);
        Moment? exact = table.Time(dateTime);
        if (exact is { } clocked && HasClock(clocked))
            return day is { } stated ? OnDay(clocked, stated.Local.Date) : clocked;
        if ((day ?? exact) is not { } known)
            return null;
        return HasClock(known) ? known : AddTimeOfDay(known.Local);
    }

    /// <summary>The end of something. It has no offset of its own, so a datetime on another day is of no use.</summary>
    public Moment? End()
    {
        Moment? day = table.Time(date);
        Moment? exact = table.Time(dateTime);
        Moment? end = day is null || exact?.Local.Date == day.Value.Local.Date ? exact : day;
        return end is { } known ? new Moment(known.Local) : null;
    }

    private static bool HasClock(Moment time) => time.Local.TimeOfDay != TimeSpan.Zero;

    private Moment AddTimeOfDay(DateTime day)
    {
        if (!table.TryTimeOfDay(timeOfDay, out TimeSpan time))
            writer.Count(RecordNotes.UnreadTimeOfDay);
        return new Moment(day + time);
    }

    /// <summary>
    /// The date is the local one where the datetime is in UTC, so it wins if they differ. The time is then the nearest
    /// minute of that day, with the offset that leads back to the datetime, which keeps the order of events.
    /// </summary>
    private Moment OnDay(Moment exact, DateTime day)
    {
        if (exact.Local.Date == day)
            return exact;

        writer.Count(RecordNotes.DatetimeOnOtherDay);
        TimeSpan minute = exact.Local < day ? TimeSpan.Zero : TimeSpan.FromDays(1) - TimeSpan.FromMinutes(1);
        DateTime local = (day + minute).AddTicks(exact.Local.Ticks % TimeSpan.TicksPerMinute);
        TimeSpan shift = local - exact.Local;
        return shift.Duration() > WidestOffset
            ? new Moment(day)
            : new Moment(local, (int)shift.TotalMinutes + (exact.Offset ?? 0));
    }
}
