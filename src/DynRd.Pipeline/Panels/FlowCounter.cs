using Dapper;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Panels;

/// <summary>
/// Counts the patients who remain after each criterion, from the work tables that <see cref="PanelSql.FindSpans"/>
/// made. One reading that meets a criterion and all before it keeps a patient.
/// </summary>
internal sealed class FlowCounter(SqliteConnection database, PanelSources sources)
{
    private readonly PanelOptions options = sources.Options;

    public PanelFlow Count()
    {
        string everyone = string.Join(
            " UNION ",
            sources.Extract.Tables.Select(table => $"SELECT patient FROM {table}")
        );
        long loaded = database.ExecuteScalar<long>($"SELECT count(*) FROM ({everyone})");

        // The work tables are in the order of their units, which can therefore be counted without an index.
        string patient = options.IsPerStay ? "patient" : "unit";
        var steps = new List<FlowStep>();
        long remaining = loaded;
        foreach (Criterion criterion in Criteria())
        {
            long kept = database.ExecuteScalar<long>($"SELECT count(DISTINCT {patient}) FROM {criterion.Kept}");
            steps.Add(new FlowStep(criterion.Reason, remaining - kept));
            remaining = kept;
        }

        const string Stays = "SELECT count(DISTINCT unit) FROM dynrd_running WHERE barred IS NULL";
        return new PanelFlow(loaded, steps, remaining)
        {
            Stays = options.IsPerStay ? database.ExecuteScalar<long>(Stays) : null,
        };
    }

    private IEnumerable<Criterion> Criteria()
    {
        yield return new Criterion("no running value", "dynrd_running_readings");
        if (options.IsPerStay)
            yield return new Criterion("none during a stay", "dynrd_running_readings WHERE unit IS NOT NULL");
        if (options.NeedsSpells)
        {
            string reason = options.Washout is null ? "none under observation" : "none after the washout";
            yield return new Criterion(reason, "dynrd_follow_up");
        }

        if (sources.Prior is not null)
            yield return new Criterion("a prior record", "dynrd_follow_up WHERE NOT has_prior");

        var bars = new List<string>();
        Criterion NotBarred(string reason, string bar)
        {
            bars.Add(bar);
            return new Criterion(
                reason,
                $"dynrd_running WHERE barred IS NULL OR barred NOT IN ({string.Join(", ", bars)})"
            );
        }

        if (options.LimitsAge)
        {
            yield return NotBarred("age unknown", ReadingSql.AgeUnknown);
            yield return NotBarred("outside the ages", ReadingSql.OutsideAges);
        }

        // The first running value comes before the event, so only age can leave a patient none but later ones.
        if (options.HasEvent && options.LimitsAge)
            yield return NotBarred("the event came first", ReadingSql.AfterEvent);
        else if (options.HasEvent)
            bars.Add(ReadingSql.AfterEvent);
        if (options.NeedsUntreated)
            yield return NotBarred("already on treatment", ReadingSql.OnTreatment);
    }

    /// <summary>Why patients are lost, and the rows of those who are not, as the rest of a query after FROM.</summary>
    private sealed record Criterion(string Reason, string Kept);
}
