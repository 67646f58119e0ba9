using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Layout;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Tables;

/// <summary>A file's rows in a table of their own, whose rowid is each row's line.</summary>
/// <param name="Rows">How many were stored.</param>
/// <param name="Columns">All the file's column names, stored or not.</param>
/// <param name="Place">What a rowid counts: "line", "row" or "record".</param>
/// <param name="Warnings">Whatever was skipped or assumed.</param>
internal sealed record LoadedTable(long Rows, IReadOnlyList<string> Columns, string Place, IReadOnlyList<Note> Warnings)
{
    /// <summary>The table's columns. With none, as when the file has none of those wanted, no table is made.</summary>
    public StoredColumn[] Stored { get; init; } = [];

    public long Rejected { get; init; }
}

/// <summary>Copies a file into a fresh table, parsing on one thread beside inserting on another.</summary>
internal sealed class TableCopier(SqliteConnection connection, RowReader file, ReadOptions options, Terminal terminal)
{
    private enum Outcome
    {
        More,
        Ended,
        Contradicted,
    }

    /// <param name="table">The table's name as SQL. One that exists is replaced.</param>
    /// <param name="choice">The columns.</param>
    /// <param name="owner">The table that rejected rows are filed under.</param>
    /// <param name="loadId">The load that they are filed under.</param>
    public LoadedTable Copy(string table, ColumnChoice choice, string owner, long? loadId)
    {
        var db = Connection.Of(connection);
        var warnings = new List<Note>();
        IReadOnlyList<string> expected = choice.Wanted ?? [.. choice.Ids, .. choice.Keys, .. choice.Numbers];
        Header header = Header.Find(file, options, expected, warnings);

        // The first rows nearly always tell the truth. If a later cell contradicts them, survey every row and start again.
        for (bool wholeFile = false; ; wholeFile = true)
        {
            ColumnPlan plan = ColumnPlan.Make(file, header, options, choice, wholeFile, terminal);
            StoredColumn[] stored = Array.ConvertAll(plan.Writers, writer => writer.Stored);
            if (stored.Length == 0)
                return new(0, header.Names, file.Place, warnings);

            using var attempt = new AllOrNothing(connection, terminal.Cancellation);
            db.Run(
                $"DROP TABLE IF EXISTS {table}; "
                    + $"CREATE TABLE {table} ({string.Join(", ", Array.ConvertAll(stored, column => column.Definition))})"
            );
            var rejects = new Rejects(db, owner, file.Name, loadId, options.Rejects, terminal.Host, file.Place);
            var rows = new DataRows(file, header, options);
            using (var inserter = new RowInserter(db, table, stored))
            {
                if (Pump(rows, plan, inserter, rejects) is not { } count)
                    continue;
                file.File.RefuseIfChanged();
                attempt.Commit();
                warnings = [.. file.Notes, .. warnings, .. plan.Notes, .. rows.Notes];
                foreach (ColumnWriter writer in Array.FindAll(plan.Writers, writer => writer.MarksInText > 0))
                {
                    warnings.Add(
                        new(
                            "missing-text",
                            $"Column {writer.Stored.Name} of {file.Name} is text, "
                                + $"and has {Wording.Count(writer.MarksInText, "cell")} "
                                + "like NA or NULL, read as missing. If such cells are values, name the column in --text-columns."
                        )
                    );
                }

                if (rejects.Summary is { } summary)
                    warnings.Add(summary);
                return new(count, header.Names, file.Place, warnings) { Stored = stored, Rejected = rejects.Count };
            }
        }
    }

    private long? Pump(DataRows rows, ColumnPlan plan, RowInserter inserter, Rejects rejects)
    {
        RowBatch batch = new(plan.Writers.Length);
        RowBatch? spare = null;
        long count = 0;
        for (Outcome outcome = Fill(batch, rows, plan, first: true); outcome != Outcome.Contradicted; )
        {
            Task<Outcome>? filling =
                outcome == Outcome.More ? FillBeside(spare ??= new(plan.Writers.Length), rows, plan) : null;
            try
            {
                terminal.Cancellation.ThrowIfCancellationRequested();
                foreach (BadRow bad in batch.Bad)
                    rejects.Add(bad.Line, bad.Reason, bad.Content);
                inserter.Insert(batch);
                count += batch.Count;
            }
            catch when (filling is not null)
            {
                // The file must not be closed under the other thread.
                Task.WaitAny(filling);
                throw;
            }

            if (filling is null)
                return count;
            terminal.Progress(
                $"Loading {file.Name}: {Wording.Count(count, "row")}, {Wording.Percent(file.File.ShareRead)}"
            );
            (outcome, batch, spare) = (filling.GetAwaiter().GetResult(), spare!, batch);
        }

        return null;
    }

    private Task<Outcome> FillBeside(RowBatch batch, DataRows rows, ColumnPlan plan) =>
        Task.Run(() => Fill(batch, rows, plan, first: false));

    private Outcome Fill(RowBatch batch, DataRows rows, ColumnPlan plan, bool first)
    {
        ColumnWriter[] writers = plan.Writers;
        batch.Clear();
        while (!batch.IsFull)
        {
            if (!rows.Read())
                return Outcome.Ended;
            Message? fault = rows.Fault;
            for (int column = 0; fault is null && column < writers.Length; column++)
            {
                Verdict verdict = writers[column].Write(file, batch);
                if (verdict == Verdict.Stored)
                    continue;
                if (verdict == Verdict.Misfit && !plan.IsFinal && !writers[column].IsBeyondSaving(file))
                    return Outcome.Contradicted;
                fault = writers[column].Explain(verdict, file, first && batch.Count == 0 && file.Columns is null);
            }

            if (fault is null)
            {
                batch.EndRow(file.Line);
                continue;
            }

            batch.Reject(new(file.Line, fault, file.Content()));
            if (!options.Rejects)
                return Outcome.Ended;
        }

        return Outcome.More;
    }
}
