using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Tables;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Sql.Preparation;
using DynRd.Sql.Sources;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Estimates;

/// <summary>Estimates from a file, by way of a table in a temporary database or in the one that keeps it.</summary>
internal sealed class FilePanel(
    InputFile file,
    ReadOptions reading,
    EstimateOptions options,
    bool exhibits,
    RunControl control,
    Terminal terminal
)
{
    public AnalysisResult Estimate(SqliteConnection? keep)
    {
        if (keep is null)
        {
            using SqlSource passing = PrepareInPassing();
            return PanelEstimator.Run(passing, options, control, exhibits);
        }

        var cache = new PanelCache(keep, control.Time("hash", () => file.Hash), reading, options, control);
        var kept = new KeptFiles(keep, file, reading);
        using SqlSource source = kept.Table is null
            ? PrepareAndKeep(keep, kept)
            : control.Time("cache", () => cache.Open(Analysis.GammasNeeded(options, exhibits))) ?? PrepareInPassing();
        AnalysisResult result = PanelEstimator.Run(source, options, control, exhibits);
        control.Time("cache", () => cache.Save(source));
        return result;
    }

    // A table kept earlier is the user's to edit, so it is neither trusted to match the file nor written over.
    private SqlSource PrepareInPassing()
    {
        using SqliteConnection temporary = Database.OpenTemporary();
        return Prepare(temporary, "panel", Load(temporary, "panel", onlyWanted: true));
    }

    private SqlSource PrepareAndKeep(SqliteConnection keep, KeptFiles kept)
    {
        (string table, LoadedTable loaded) = kept.Add(
            name => Load(keep, name, onlyWanted: false),
            terminal.Cancellation
        );
        terminal.Say($"Kept {Wording.Count(loaded.Rows, "row")} of {file.Name} in the table {table}.");
        return Prepare(keep, table, loaded);
    }

    private LoadedTable Load(SqliteConnection db, string table, bool onlyWanted)
    {
        var wanted = PanelColumns.Wanted(options);
        var choice = new ColumnChoice
        {
            Wanted = onlyWanted ? [.. wanted.All().Distinct(StringComparer.OrdinalIgnoreCase)] : null,
            Ids = wanted.Unit,
            Numbers = [.. new[] { wanted.Running, wanted.Outcome, wanted.Treatment, wanted.Cutoff }.OfType<string>()],
            Period = wanted.Period,
            PeriodIsDate =
                PeriodLength.Parse(options.Every ?? "")?.Kind
                    is PeriodKind.Months
                        or PeriodKind.Days
                        or PeriodKind.Seconds,
        };
        return control.Time("load", () => TableLoader.LoadForEstimate(db, file, table, reading, choice, terminal));
    }

    private SqlSource Prepare(SqliteConnection db, string table, LoadedTable loaded)
    {
        var input = new PanelInput(SqlText.Name(table), file.Name, HasRowIds: true, loaded.Place)
        {
            AllColumns = loaded.Columns,
        };

        // With none of the wanted columns no table was made, and this names them.
        if (loaded.Stored.Length == 0)
            PanelColumns.Match(options, [], input);
        db.Run($"PRAGMA threads = {control.Threads}");
        SqlSource source = PanelEstimator.Prepare(Connection.Of(db), input, options, control, exhibits);
        source.Summary = source.Summary with
        {
            RowsRead = source.Summary.RowsRead + loaded.Rejected,
            Warnings = [.. loaded.Warnings, .. source.Summary.Warnings],
        };
        return source;
    }
}
