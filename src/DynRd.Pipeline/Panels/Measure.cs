using Dapper;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Panels;

/// <summary>The readings behind one column of a panel: which they are, and how they are brought to one unit.</summary>
/// <param name="Unit">Empty if the readings have none.</param>
/// <param name="Filter">The SQL condition on <c>readings</c>.</param>
/// <param name="Value">The SQL expression for a reading in <paramref name="Unit"/>.</param>
/// <param name="Censored">How many readings are only a limit, used or not.</param>
/// <param name="Notes">What was converted or left out.</param>
internal sealed record Measure(string Unit, string Filter, string Value, long Censored, IReadOnlyList<Note> Notes)
{
    /// <summary>Looks at the readings with these codes. <paramref name="role"/> is <c>running</c> or <c>outcome</c>.</summary>
    /// <exception cref="DynRdException">A code has no readings, or their units cannot be made one.</exception>
    public static Measure Survey(
        SqliteConnection database,
        string role,
        IReadOnlyList<string> codes,
        string? wanted,
        PanelOptions options
    )
    {
        CodeFilter.Require(database, "readings", codes, $"--{role}-code");
        string filter =
            $"{CodeFilter.Sql(codes)} AND value IS NOT NULL"
            + (options.Censored == Panels.Censored.Drop ? " AND censored IS NULL" : "");
        List<Kind> kinds =
        [
            .. database.Query<Kind>(
                $"""
                SELECT code, min(label) AS label, coalesce(measure_unit, '') AS unit, count(*) FILTER (WHERE {filter}) AS usable,
                       count(censored) AS censored, count(censored) FILTER (WHERE {filter}) AS atLimit
                FROM readings WHERE {CodeFilter.Sql(codes)}
                GROUP BY code, unit ORDER BY usable DESC, unit, code
                """
            ),
        ];
        (long censored, long atLimit) = (kinds.Sum(kind => kind.Censored), kinds.Sum(kind => kind.AtLimit));
        kinds.RemoveAll(kind => kind.Usable == 0);
        if (kinds.Count == 0)
        {
            throw new DynRdException(
                $"Every reading with --{role}-code {string.Join(',', codes)} is censored, and none is left to use. Choose another code."
            );
        }

        Analyte[] analytes = [.. kinds.Select(kind => Analyte.Of(kind.Code, kind.Label)).OfType<Analyte>().Distinct()];
        if (analytes is [var one, var other, ..])
            throw new DynRdException($"--{role}-code mixes {one.Name} with {other.Name}. Give codes for one quantity.");
        Analyte? analyte = analytes.FirstOrDefault();
        string target = wanted
            ?? kinds
                .GroupBy(kind => MeasureUnits.Normal(kind.Unit))
                .OrderBy(same => same.Key == "")
                .ThenByDescending(same => same.Sum(kind => kind.Usable))
                .First()
                .First()
                .Unit;
        Source[] sources =
        [
            .. kinds
                .GroupBy(kind => kind.Unit)
                .Select(same => new Source(
                    same.Key,
                    same.Sum(kind => kind.Usable),
                    MeasureUnits.Between(same.Key, target, analyte)
                )),
        ];

        var notes = new List<Note>();
        if (Array.FindAll(sources, source => source.Conversion is null) is [_, ..] stuck)
        {
            string problem =
                $"{role} readings cannot be converted to {target}: {string.Join(", ", stuck.Select(source => source.Described))}.";
            if (stuck.Length == sources.Length)
                throw new DynRdException($"The {problem} Check --{role}-unit, or leave it out.");
            if (!options.DropUnconvertible)
            {
                throw new DynRdException(
                    $"Some {problem} Leave them out with --drop-unconvertible, or correct readings.measure_unit with dynrd sql."
                );
            }

            notes.Add(new("unconvertible", $"Some {problem} They were left out."));
            filter +=
                $" AND coalesce(measure_unit, '') NOT IN ({string.Join(", ", stuck.Select(source => SqlText.Literal(source.Unit)))})";
        }

        Source[] converted = Array.FindAll(sources, source =>
            source.Conversion is { } conversion && conversion != Conversion.None
        );
        if (converted.Length > 0)
        {
            notes.Add(
                new(
                    "converted",
                    $"The {role} values{(analyte is null ? "" : $" ({analyte.Name})")} are in {target}"
                        + (wanted is null ? $", their commonest unit (--{role}-unit fixes it)" : "")
                        + ". Converted: "
                        + string.Join(
                            "; ",
                            converted.Select(source =>
                                $"{source.Described}, as {source.Conversion!.Value.Formula("value", 6)}"
                            )
                        )
                        + "."
                )
            );
        }

        if (atLimit > 0)
        {
            notes.Add(
                new(
                    "censored",
                    $"Censored {role} readings (such as <5 or High) that count as their limit: "
                        + $"{Wording.Count(atLimit)}. --censored drop leaves them out."
                )
            );
        }

        if (censored > atLimit)
        {
            notes.Add(
                new(
                    "censored",
                    $"Censored {role} readings left out"
                        + $"{(options.Censored == Panels.Censored.Drop ? "" : " for want of a limit")}: {Wording.Count(censored - atLimit)}."
                )
            );
        }

        return new(target, filter, Expression(converted), censored, notes);
    }

    private static string Expression(Source[] converted) =>
        converted.Length == 0
            ? "value"
            : "CASE measure_unit"
                + string.Concat(
                    converted.Select(source =>
                        $"\n               WHEN {SqlText.Literal(source.Unit)} THEN {source.Conversion!.Value.Sql}"
                    )
                )
                + "\n               ELSE value END";

    private sealed record Source(string Unit, long Count, Conversion? Conversion)
    {
        public string Described => $"{Wording.Count(Count)} {(Unit == "" ? "without a unit" : $"in {Unit}")}";
    }

    private sealed class Kind
    {
        public string Code { get; init; } = "";

        public string? Label { get; init; }

        public string Unit { get; init; } = "";

        public long Usable { get; init; }

        public long Censored { get; init; }

        public long AtLimit { get; init; }
    }
}
