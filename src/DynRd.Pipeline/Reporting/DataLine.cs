using System.Globalization;
using DynRd.Pipeline.Reporting.Privacy;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting;

/// <summary>Under a study's title: "Data as of 3 March 2025, 05:12 UTC: visits has 2,400 rows, up 600".</summary>
internal static class DataLine
{
    private const string What = "the rows loaded";

    /// <summary>Ask once the estimates' counts have been put to the gate, since those matter more.</summary>
    public static string Of(ReportData data, SmallCounts gate)
    {
        string date = data.AsOf is { } asOf ? $"Data as of {Time(asOf)}" : "Data of unknown date";
        IEnumerable<string> tables = data.Tables.Select(table => Size(table, gate));
        return data.Tables.Count == 0 ? $"{date}: {data.Name} has no rows." : $"{date}: {string.Join("; ", tables)}.";
    }

    public static string Time(DateTimeOffset time) =>
        time.UtcDateTime.ToString("d MMMM yyyy, HH:mm", CultureInfo.InvariantCulture) + " UTC";

    private static string Size(ReportRows table, SmallCounts gate)
    {
        long? rows = gate.Rows(table.Now, unitsAreShown: true, What);
        string size = rows is null
            ? $"the rows of {table.Table} are withheld"
            : $"{table.Table} has {Wording.Count(table.Now, "row")}";
        if (table.Before is not { } before)
            return size;
        if (before == table.Now)
            return $"{size}, as many as before";

        long change = Math.Abs(table.Now - before);
        string direction = table.Now > before ? "up" : "down";
        if (rows is null || !gate.Shows(change, What) || !gate.Shows(before, What))
            return $"{size}, {direction} {(gate.IsSmall(change) ? "by a few" : "since the data before")}";
        return $"{size}, {direction} {Wording.Count(change)} from {Wording.Count(before)}";
    }
}
