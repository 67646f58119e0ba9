using System.CommandLine;
using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Commands;

internal static class LoadCommand
{
    public static Command Create(Terminal terminal)
    {
        var database = new Argument<string>("database") { Description = "The SQLite database, which is made if it does not exist." };
        var paths = new Argument<string[]>("files")
        {
            Arity = ArgumentArity.OneOrMore,
            Description = "CSV, Excel, Parquet, JSON Lines or Stata files, a folder of them, a health extract, or - for standard input.",
        };
        var table = new Option<string>("--table") { HelpName = "name", Description = "The table to fill. Default: the name of the file." };
        var key = new Option<string>("--key")
        {
            HelpName = "columns",
            Description = "The columns that identify a row: a later row replaces an earlier one. Default: the key that the table has.",
        };
        var format = new FormatOption();
        var command = new Command("load", "Load files or a health extract into a database.") { database, paths, table, key };
        var reading = new ReadArguments(command);
        command.Add(format);

        command.SetAction(parsed =>
        {
            OutputFormat output = format.Read(parsed);
            var request = new LoadRequest(parsed.GetRequiredValue(paths), parsed.GetValue(table))
            {
                Key = ReadOptionTable.List(parsed.GetValue(key) ?? ""),
                Options = reading.Read(parsed),
            };
            if (request.Paths.FirstOrDefault(path => path.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
            {
                string hint = Names.Suggestion(unknown, command.Options.Select(option => option.Name));
                throw new OptionsException($"There is no option {unknown}.{hint} See dynrd load --help.");
            }

            using SqliteConnection db = Database.Open(parsed.GetRequiredValue(database));
            LoadResult result = Loader.Load(db, request, terminal);
            foreach (Warning warning in result.Warnings)
                terminal.Warn(warning);
            TableWriter.Write(terminal.Out, Summary(result), output);
            return ExitCode.Done;
        });
        return command;
    }

    private static ResultTable Summary(LoadResult result) => new(
        ["table", "files_loaded", "files_skipped", "added", "replaced", "unchanged", "outdated", "removed", "rejected", "rows"],
        [[
            result.Table, (long)result.FilesLoaded, (long)result.FilesSkipped, result.Counts.Added, result.Counts.Replaced,
            result.Counts.Unchanged, result.Counts.Outdated, result.Counts.Removed, result.Counts.Rejected, result.Rows,
        ]]);
}
