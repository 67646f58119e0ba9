using Cronos;

namespace DynRd.Pipeline.Studies.Scheduling;

/// <summary>When a study runs.</summary>
internal sealed class Schedule
{
    // A year that starts on a Sunday.
    private static readonly DateTime Sunday = new(2023, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    private readonly CronExpression expression;

    // Second, minute, hour, day of the month, month, day of the week.
    private readonly string[] fields;

    private Schedule(string text, string[] fields, TimeZoneInfo? zone) =>
        (Text, this.fields, Zone, expression) = (text, fields, zone, Cron(fields));

    public string Text { get; }

    /// <summary>Null for the machine's own.</summary>
    public TimeZoneInfo? Zone { get; }

    /// <summary>Whether it has days such as the last of the month (L), the nearest weekday (W) or the first Monday (MON#1).</summary>
    public bool HasSpecialDays => fields[3].AsSpan().ContainsAny('L', 'W') || fields[5].AsSpan().ContainsAny('L', '#');

    public int[] Seconds => Values(0, "* 0 0 1 1 *", time => time.Second);

    public int[] Minutes => Values(1, "0 * 0 1 1 *", time => time.Minute);

    public int[] Hours => Values(2, "0 0 * 1 1 *", time => time.Hour);

    public int[] Days => Values(3, "0 0 0 * 1 *", time => time.Day);

    public int[] Months => Values(4, "0 0 0 1 * *", time => time.Month);

    /// <summary>0 is Sunday.</summary>
    public int[] Weekdays => Values(5, "0 0 0 * 1 *", time => (int)time.DayOfWeek);

    /// <exception cref="FormatException">With the rest of a sentence that starts with "schedule".</exception>
    public static Schedule Parse(string text, TimeZoneInfo? zone)
    {
        const string Form = "must be a cron expression (minute hour day month weekday) such as \"0 6 * * 1\"";
        string plain = text.Trim().ToUpperInvariant() switch
        {
            "@HOURLY" => "0 * * * *",
            "@DAILY" or "@MIDNIGHT" => "0 0 * * *",
            "@WEEKLY" => "0 0 * * 0",
            "@MONTHLY" => "0 0 1 * *",
            "@YEARLY" or "@ANNUALLY" => "0 0 1 1 *",
            var other => other,
        };
        string[] fields = plain.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        fields =
            fields.Length == 5 ? ["0", .. fields]
            : fields.Length == 6 ? fields
            : throw new FormatException($"{Form}, not '{text}'.");
        Schedule schedule;
        try
        {
            schedule = new(
                string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)),
                fields,
                zone
            );
        }
        catch (Exception fault) when (fault is CronFormatException or MissingSeedException)
        {
            throw new FormatException($"{Form}. {fault.Message}");
        }

        return fields[3] is not ("*" or "?") && fields[5] is not ("*" or "?")
                ? throw new FormatException(
                    "names both days of the month and days of the week, which some programs read as either and others as both. "
                        + "Give one of them; the month's first Monday is MON#1."
                )
            : schedule.expression.GetNextOccurrence(Sunday) is null
                ? throw new FormatException("names a day that never comes.")
            : schedule;
    }

    /// <summary>The first time strictly after this one. A time that the clocks skip comes at the end of the gap.</summary>
    public DateTimeOffset After(DateTimeOffset time, TimeProvider clock) =>
        expression.GetNextOccurrence(time, Zone ?? clock.LocalTimeZone) ?? DateTimeOffset.MaxValue;

    private static CronExpression Cron(string[] fields) =>
        CronExpression.Parse(string.Join(' ', fields), CronFormat.IncludeSeconds);

    // Cronos itself lists what one field allows, so that the system's entries cannot read it differently.
    private int[] Values(int position, string rest, Func<DateTime, int> read)
    {
        string[] alone = rest.Split(' ');
        alone[position] = fields[position];
        return [.. Cron(alone).GetOccurrences(Sunday, Sunday.AddYears(1)).Select(read).Distinct().Order()];
    }
}
