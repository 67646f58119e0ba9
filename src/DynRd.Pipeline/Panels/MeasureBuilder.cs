using Dapper;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Panels.Codes;
using DynRd.Pipeline.Panels.Units;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Panels;

/// <summary>Looks at the readings for one column of a panel, and settles which are used and in what unit.</summary>
internal sealed class MeasureBuilder
{
    private const int ReadingsToLabelFrom = 10_000;

    private readonly string column;
    private readonly CodeSet codes;
    private readonly CodeMatch match;
    private readonly string? givenUnit;
    private readonly PanelOptions options;

    private MeasureBuilder(string column, CodeFinder finder, CodeSet codes, string? givenUnit, PanelOptions options)
    {
        this.column = column;
        this.codes = codes;
        this.givenUnit = givenUnit;
        this.options = options;
        match = finder.RequireEach(codes, CodeKey, HealthTables.Readings);
    }

    private string CodeKey => $"{column}_code";

    private string UnitKey => $"{column}_unit";

    private bool IsRunning => column == "running";

    private ValueRange? Range => IsRunning ? options.RunningRange : options.OutcomeRange;

    private bool DropsCensored => options.Censored == Censored.Drop;

    private string UsableSql =>
        $"{match.Sql(HealthTables.Readings)} AND value IS NOT NULL" + (DropsCensored ? " AND censored IS NULL" : "");

    /// <exception cref="DynRdException">A code has no readings, or their units cannot be made one.</exception>
    public static Measure Running(SqliteConnection database, CodeFinder finder, PanelOptions options) =>
        new MeasureBuilder("running", finder, options.RunningCodes, options.RunningUnit, options).Build(database);

    /// <inheritdoc cref="Running"/>
    public static Measure Outcome(SqliteConnection database, CodeFinder finder, PanelOptions options) =>
        new MeasureBuilder("outcome", finder, options.OutcomeCodes, options.OutcomeUnit, options).Build(database);

    private Measure Build(SqliteConnection database)
    {
        List<ReadingGroup> all = CountReadings(database);
        List<ReadingGroup> usable = all.FindAll(group => group.Usable > 0);
        if (usable.Count == 0)
        {
            throw new DynRdException(
                $"Every reading with {Option(CodeKey, codes.ToString())} is censored, and none is left to use. "
                    + $"Choose another code."
            );
        }

        Analyte? analyte = SoleAnalyte(usable);
        string unit = givenUnit ?? CommonestUnit(usable);
        var plan = new ConversionPlan(CountByUnit(usable), unit, analyte);
        RequireConvertible(plan, unit);

        string convertible = ConvertibleSql(plan);
        string filter = Range is null ? convertible : $"{convertible} AND {Range.Sql(plan.ValueSql())}";
        Note?[] notes =
        [
            CutoffNote(database, plan, filter),
            .. match.Notes,
            .. UnitNotes(plan, unit, analyte),
            RangeNote(database, plan, filter),
            .. CensoringNotes(all),
        ];
        return new Measure(
            column,
            unit,
            filter,
            plan.ValueSql(),
            all.Sum(group => group.Censored),
            [.. notes.OfType<Note>()]
        )
        {
            CodesSql = match.Sql(HealthTables.Readings),
            CutoffSql = IsRunning ? options.RunningCutoffs?.Sql(plan) : null,
            Label = CommonestLabel(database) ?? analyte?.Name ?? usable[0].Code,
        };
    }

    private Note? CutoffNote(SqliteConnection database, ConversionPlan plan, string filter)
    {
        if (!IsRunning)
            return null;
        return options.RunningCutoffs is null
            ? RoundValues.Straddled(database, plan, filter)
            : MeasureNotes.CutoffColumn();
    }

    private string? CommonestLabel(SqliteConnection database) =>
        database.ExecuteScalar<string>(
            $"""
            SELECT label FROM (SELECT label FROM readings WHERE {UsableSql} LIMIT {ReadingsToLabelFrom})
            WHERE label IS NOT NULL GROUP BY label ORDER BY count(*) DESC, label LIMIT 1
            """
        );

    /// <exception cref="DynRdException">The range leaves no reading.</exception>
    private Note? RangeNote(SqliteConnection database, ConversionPlan plan, string filter)
    {
        if (Range is null)
            return null;

        string outside = $"{Range.Outside()} {plan.Target}".TrimEnd();
        long inside = database.ExecuteScalar<long>($"SELECT count(*) FROM readings WHERE {filter}");
        if (inside == 0)
        {
            throw new DynRdException(
                $"Every {column} reading is {outside}. Give {Option($"{column}_range")} in that unit, or choose "
                    + $"another with {Option(UnitKey)}."
            );
        }

        long leftOut = plan.Kept.Sum(each => each.Readings.Count) - inside;
        return leftOut == 0 ? null : MeasureNotes.OutOfRange(column, leftOut, outside);
    }

    private List<ReadingGroup> CountReadings(SqliteConnection database)
    {
        string query = $"""
            SELECT code, min(label) AS label, coalesce(measure_unit, '') AS unit,
                   count(*) FILTER (WHERE {UsableSql}) AS usable,
                   count(censored) AS censored,
                   count(censored) FILTER (WHERE {UsableSql}) AS usedAtLimit
            FROM readings
            WHERE {match.Sql(HealthTables.Readings)}
            GROUP BY code, unit
            ORDER BY usable DESC, unit, code
            """;
        return database.Query<ReadingGroup>(query).AsList();
    }

    private Analyte? SoleAnalyte(List<ReadingGroup> groups)
    {
        Analyte[] analytes = [.. groups.Select(each => Analyte.Of(each.Code, each.Label)).OfType<Analyte>().Distinct()];
        if (analytes is [Analyte one, Analyte other, ..])
        {
            throw new DynRdException(
                $"{Option(CodeKey)} mixes {one.Name} with {other.Name}. Give codes for one quantity."
            );
        }

        return analytes.FirstOrDefault();
    }

    /// <summary>Spellings of one unit count together, and any unit is preferred to none.</summary>
    private static string CommonestUnit(List<ReadingGroup> groups)
    {
        IEnumerable<ReadingGroup> spellings = groups
            .GroupBy(group => MeasureUnits.Normalise(group.Unit))
            .OrderBy(same => same.Key == "")
            .ThenByDescending(same => same.Sum(group => group.Usable))
            .First();
        return spellings.First().Unit;
    }

    private static IEnumerable<UnitCount> CountByUnit(List<ReadingGroup> groups) =>
        groups.GroupBy(group => group.Unit).Select(same => new UnitCount(same.Key, same.Sum(group => group.Usable)));

    private void RequireConvertible(ConversionPlan plan, string unit)
    {
        if (plan.Unconvertible.Count == 0)
            return;

        string problem = $"{column} readings cannot be converted to {unit}: {string.Join(", ", plan.Unconvertible)}.";
        if (plan.Kept.Count == 0)
            throw new DynRdException($"The {problem} Check {Option(UnitKey)}, or leave it out.");
        if (!options.DropUnconvertible)
        {
            throw new DynRdException(
                $"Some {problem} Leave them out with {Switch("drop_unconvertible")}, or correct "
                    + $"readings.measure_unit with dynrd sql."
            );
        }
    }

    private string ConvertibleSql(ConversionPlan plan)
    {
        if (plan.Unconvertible.Count == 0)
            return UsableSql;
        string units = string.Join(", ", plan.Unconvertible.Select(readings => SqlText.Literal(readings.Unit)));
        return $"{UsableSql} AND coalesce(measure_unit, '') NOT IN ({units})";
    }

    private IEnumerable<Note> UnitNotes(ConversionPlan plan, string unit, Analyte? analyte)
    {
        if (plan.Unconvertible.Count > 0)
            yield return PanelNotes.Unconvertible(column, unit, plan.Unconvertible.Select(each => each.ToString()));

        if (plan.Converted.Count > 0)
        {
            IEnumerable<string> conversions = plan.Converted.Select(each => $"{each.Readings}, as {each.Conversion}");
            yield return PanelNotes.Converted(column, analyte?.Name, unit, givenUnit is not null, conversions);
        }
    }

    private IEnumerable<Note> CensoringNotes(List<ReadingGroup> groups)
    {
        long usedAtLimit = groups.Sum(group => group.UsedAtLimit);
        if (usedAtLimit > 0)
            yield return PanelNotes.CensoredAtLimit(column, usedAtLimit);

        long leftOut = groups.Sum(group => group.Censored) - usedAtLimit;
        if (leftOut > 0)
        {
            yield return DropsCensored
                ? PanelNotes.CensoredDropped(column, leftOut)
                : PanelNotes.CensoredWithoutLimit(column, leftOut);
        }
    }

    /// <summary>The counts of the readings that share a code and a unit of measure.</summary>
    private sealed class ReadingGroup
    {
        public string Code { get; init; } = "";

        public string? Label { get; init; }

        public string Unit { get; init; } = "";

        public long Usable { get; init; }

        public long Censored { get; init; }

        /// <summary>Censored readings that are usable, because they count as their limit.</summary>
        public long UsedAtLimit { get; init; }
    }
}
