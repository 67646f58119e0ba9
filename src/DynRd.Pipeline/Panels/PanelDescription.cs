using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Dapper;
using DynRd.Pipeline.Panels.Codes;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Panels;

/// <summary>What a report says of a panel. <see cref="PanelStore"/> keeps it.</summary>
/// <param name="Name">The table.</param>
/// <param name="Flow">How its patients were chosen.</param>
/// <param name="Running">What the column <c>running</c> holds, with its unit: "Potassium (mmol/L)".</param>
/// <param name="Outcome">The same for <c>outcome</c>.</param>
internal sealed partial record PanelDescription(string Name, PanelFlow Flow, string Running, string Outcome)
{
    [JsonIgnore]
    public bool IsPerStay => Flow.Stays is not null;

    [JsonIgnore]
    public string PatientColumn => IsPerStay ? "patient" : "unit";

    public static PanelDescription Of(SqliteConnection database, PanelSources sources, PanelFlow flow)
    {
        string outcome = sources.Outcome is { } measure ? WithUnit(measure) : Events(database, sources);
        return new PanelDescription(sources.Options.Name, flow, WithUnit(sources.Running), outcome);
    }

    /// <summary>The options to word a result from: the columns running and outcome go by what they hold.</summary>
    public EstimateOptions Worded(EstimateOptions options) =>
        options with
        {
            Running = Label(options.Running, "running", Running),
            Outcome = Label(options.Outcome, "outcome", Outcome),
        };

    private static string Label(string? column, string usualColumn, string label) =>
        column is null || column.Equals(usualColumn, StringComparison.OrdinalIgnoreCase) ? label : column;

    private static string WithUnit(Measure measure)
    {
        // UCUM's brackets and braces, as in mm[Hg] and mL/min/{1.73_m2}, are for programs.
        string unit = string.Concat(measure.Unit.Where(letter => letter is not ('[' or ']' or '{' or '}')));
        string label = Shortened(measure.Label);
        return unit == "" ? label : $"{label} ({unit.Replace('_', ' ')})";
    }

    /// <summary>"first events (Stroke or death)".</summary>
    private static string Events(SqliteConnection database, PanelSources sources)
    {
        string[] words = [EventSet.Admission, EventSet.Death];
        string[] kinds =
        [
            .. sources.Events?.Coded is { } coded ? KindsOf(database, coded) : [],
            .. words.Where(sources.Options.OutcomeEvents.Has),
        ];
        return $"{(sources.Options.Recurrent ? "events" : "first events")} ({string.Join(" or ", kinds)})";
    }

    /// <summary>The commonest label, and a word for any others.</summary>
    private static string[] KindsOf(SqliteConnection database, CodeMatch match)
    {
        IEnumerable<string> ofTables = match.Tables.Select(table =>
            $"SELECT coalesce(label, code) AS label FROM {table} WHERE {match.Sql(table)}"
        );
        List<string> commonest = database
            .Query<string>(
                $"""
                SELECT label FROM ({string.Join(" UNION ALL ", ofTables)})
                GROUP BY label ORDER BY count(*) DESC, label LIMIT 2
                """
            )
            .AsList();
        return commonest is [string only] ? [Shortened(only)] : [Shortened(commonest[0]), "another listed code"];
    }

    private static string Shortened(string label) => Tags().Replace(label, "");

    /// <summary>LOINC's kind of quantity, which a conversion may have changed, and SNOMED's kind of concept.</summary>
    [GeneratedRegex(@" \[[^\]]*/[^\]]*\]| \((disorder|finding|procedure|event|situation)\)$")]
    private static partial Regex Tags();
}
