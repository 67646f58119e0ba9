using System.Text.RegularExpressions;
using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Panels;
using DynRd.Pipeline.Scripts;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Sql.Native;
using DynRd.Sql.Preparation;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>
/// Runs the [[panel]] and [[sql]] steps, all or none, unless they and every table that they use are as the last run left them.
/// What they made then is dropped first, so they always start from the loaded tables, as in a new database.
/// </summary>
internal sealed partial class ShapeStage(SqliteConnection db, StudyLedger ledger, Study study, Terminal terminal)
{
    private const string Step = "shape";

    private readonly Connection connection = Connection.Of(db);

    /// <summary>Gives the notes that the report should carry.</summary>
    public IReadOnlyList<Note> Run()
    {
        Memo? earlier = ledger.Recall<Memo>(Step);
        if (study.Shapes.Count == 0 && earlier is null or { Made.Count: 0 })
            return [];

        using var work = new AllOrNothing(db, terminal.Cancellation);
        if (earlier?.Fingerprint is { } before && before == Fingerprint(earlier.Used))
        {
            terminal.Say("The panel and SQL steps are up to date.");
            return earlier.Notes;
        }

        // Something else may since have taken one of the names, so the definitions must match too.
        foreach (Entry made in Schema().Intersect(earlier?.Made ?? []).Reverse())
            connection.Run($"DROP {made.Type} IF EXISTS main.{SqlText.Name(made.Name)}");
        Memo memo = RunSteps();
        ledger.Remember(Step, memo);
        ledger.Count(stepsRun: study.Shapes.Count);
        terminal.Cancellation.ThrowIfCancellationRequested();
        work.Commit();
        return memo.Notes;
    }

    private Memo RunSteps()
    {
        List<Entry> found = Schema();
        var notes = new List<Note>();
        var watch = new SqlWatch(db);
        using (watch)
        {
            foreach (ShapeStep step in study.Shapes)
            {
                notes.AddRange(
                    StudyRun.At(study, step.Line, () =>
                        step is PanelStep panel ? Build(panel) : Execute((SqlStep)step, watch)
                    )
                );
            }
        }

        List<Entry> schema = Schema();

        // What the steps make will be dropped, so it must never be the only place where older rows live on.
        if (found.Find(old => old.Type == "table" && !schema.Exists(old.IsNamedLike)) is { } lost)
        {
            throw new DynRdException(
                $"The SQL steps of {Path.GetFileName(study.File)} drop or rename {lost.Name}, which they did not make, "
                    + "so they could not run twice. None took effect. Do that once, with dynrd sql."
            );
        }

        string scripts = string.Join('\n', study.Shapes.OfType<SqlStep>().Select(step => step.Script.Text));
        HashSet<string> lasting = new(
            LastingTable().Matches(scripts).Select(match => match.Groups["name"].Value),
            StringComparer.OrdinalIgnoreCase
        );
        List<Entry> made = schema.FindAll(entry => !found.Exists(entry.IsNamedLike) && !lasting.Contains(entry.Name));
        IEnumerable<Entry> kept = schema
            .Except(made)
            .Where(entry => entry.Type == "table" && !watch.Dropped.Contains(entry.Name));
        foreach (Entry table in kept.Where(entry => watch.Changed.Contains(entry.Name)))
        {
            notes.Add(
                new(
                    "lasting-change",
                    $"The SQL steps change {table.Name}, which is not made afresh, so their changes pile up each time "
                        + "they run. If that is not meant, work on a copy that a step makes with a plain CREATE TABLE."
                )
            );
        }

        string[] used =
        [
            .. watch
                .Used.Union(made.Select(entry => entry.Name), StringComparer.OrdinalIgnoreCase)
                .Where(name => !IsOwn(name)),
        ];
        bool predictable =
            !watch.Unpredictable
            && connection.Number(
                "SELECT count(*) FROM temp.sqlite_schema WHERE name NOT GLOB 'dynrd_*' AND name NOT GLOB 'sqlite_*'"
            ) == 0
            && !study
                .Shapes.Select(step => step.Definition)
                .Concat(schema.Where(entry => entry.Type == "view").Select(entry => entry.Sql))
                .Any(Clock().IsMatch);
        return new(predictable ? Fingerprint(used) : null, used, made, notes);
    }

    private IReadOnlyList<Note> Build(PanelStep step)
    {
        Panels.PanelSummary panel = PanelBuilder.Build(db, step.Options, terminal.Cancellation);
        terminal.Say(
            Escape.Terminal(
                $"Made {panel.Name}: {Wording.Count(panel.Units, "unit")}, {Wording.Count(panel.Rows, "row")}."
            )
        );

        // An estimate says for itself what it did about gaps.
        return [.. panel.Notes.Where(note => note.Code != "gaps")];
    }

    private Note[] Execute(SqlStep step, SqlWatch watch)
    {
        byte[] text = Connection.Terminated(step.Script.Text);
        int start = 0;
        using CancellationTokenRegistration interruption = connection.InterruptOn(terminal.Cancellation);
        watch.Restricts = true;
        try
        {
            for (ReadOnlySpan<byte> rest = text; (rest = StatementStart.SkipBlanks(rest))[0] != 0; )
            {
                start = text.Length - rest.Length;
                terminal.Cancellation.ThrowIfCancellationRequested();
                using Statement? statement = connection.PrepareNext(ref rest);
                if (statement is null)
                    break;
                step.Parameters.Bind(statement);
                statement.Run();
            }

            return [];
        }
        catch (DynRdException fault)
        {
            throw new DynRdException(
                $"In the statement at line {text.AsSpan(0, start).Count((byte)'\n') + 1} of {step.Script.Name}: "
                    + $"{watch.Refusal ?? fault.Message.TrimEnd('.')}. No panel or SQL step took effect.",
                fault
            );
        }
        finally
        {
            watch.Restricts = false;
        }
    }

    private string Fingerprint(IReadOnlyList<string> used)
    {
        List<Entry> schema = [.. Schema().OrderBy(entry => entry.Name, StringComparer.Ordinal)];
        IEnumerable<Entry> tables = schema.Where(entry =>
            entry.Type == "table" && used.Contains(entry.Name, StringComparer.OrdinalIgnoreCase)
        );
        return StoredJson.Key([
            .. study.Shapes.Select(step => step.Definition),
            .. schema.Select(entry => entry.Sql),
            .. tables.Select(Rows),
        ]);
    }

    private string Rows(Entry table) =>
        RowsHash.Of(
            connection,
            PanelInput.Query($"SELECT * FROM main.{SqlText.Name(table.Name)}"),
            options: null,
            terminal.Cancellation
        );

    private List<Entry> Schema() =>
        connection
            .List("SELECT type, name, sql FROM main.sqlite_schema WHERE sql NOT NULL ORDER BY rowid", row => new Entry(
                row[0].Text,
                row[1].Text,
                row[2].Text
            ))
            .FindAll(entry => !IsOwn(entry.Name));

    private static bool IsOwn(string name) =>
        name.StartsWith("dynrd_", StringComparison.Ordinal) || name.StartsWith("sqlite_", StringComparison.Ordinal);

    // CREATE TABLE IF NOT EXISTS name (columns) asks for a table that outlives the run.
    [GeneratedRegex(
        """TABLE\s+IF\s+NOT\s+EXISTS\s+(main\.)?(["`'\[](?<name>[^"`'\]]+).|(?<name>[\w$]+))\s*\(""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LastingTable();

    // The authorizer does not see arguments, so it cannot tell date('now') from date(time).
    [GeneratedRegex(
        @"\b(now|subsec|subsecond)\b|\b(date|time|datetime|julianday|unixepoch)\s*\(\s*\)|\bstrftime\s*\(\s*'[^']*'\s*\)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Clock();

    private sealed record Entry(string Type, string Name, string Sql)
    {
        public bool IsNamedLike(Entry other) => Name.Equals(other.Name, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Later versions must still read this, to know what to drop.</summary>
    /// <param name="Fingerprint">Of the steps, the schema and the rows used, as the steps left them; null if they must always run.</param>
    /// <param name="Used">The tables that they read or wrote.</param>
    /// <param name="Made">The tables, views, indexes and triggers that they made.</param>
    /// <param name="Notes">What they had to say.</param>
    private sealed record Memo(
        string? Fingerprint,
        IReadOnlyList<string> Used,
        IReadOnlyList<Entry> Made,
        IReadOnlyList<Note> Notes
    );
}
