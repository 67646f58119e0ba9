using System.CommandLine;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Commands;

internal static class LoadCommand
{
    public static Command Create(Terminal terminal)
    {
        var database = new Argument<string>("database")
        {
            Description = "The SQLite database, which is made if it does not exist.",
        };
        var paths = new Argument<string[]>("files")
        {
            Arity = ArgumentArity.OneOrMore,
            Description = $"{FileFormats.Titles} files, a folder of them, a health extract, or - for standard input.",
        };
        var table = new Option<string>("--table")
        {
            HelpName = "name",
            Description = "The table to fill. Default: the name of the file.",
        };
        var key = new Option<string>("--key")
        {
            HelpName = "columns",
            Description =
                "The columns that identify a row: a later row replaces an earlier one. Default: the key that the table has.",
        };
        var extract = new Option<string>("--as")
        {
            HelpName = "name",
            Description =
                "The format of a health extract: fhir, omop, synthea, mimic, dexcom or libre. Default: recognised, "
                + "unless --table is given.",
        };
        var format = new FormatOption();
        var command = new Command("load", "Load files or a health extract into a database.")
        {
            database,
            paths,
            table,
            key,
            extract,
        };
        var reading = new ReadArguments(command);
        command.Add(format);

        command.SetAction(parsed =>
        {
            OutputFormat output = format.Read(parsed);
            var request = new LoadRequest(parsed.GetRequiredValue(paths), parsed.GetValue(table))
            {
                Key = ReadOptionTable.List(parsed.GetValue(key) ?? ""),
                As = parsed.GetValue(extract) is not { } name
                    ? null
                    : Names.Find<HealthFormat>(name)
                        ?? throw new OptionsException(
                            $"--as must be one of {string.Join(", ", Names.All<HealthFormat>())}, not '{name}'."
                        ),
                Options = reading.Read(parsed),
            };
            if (request.Paths.FirstOrDefault(path => path.StartsWith("--", StringComparison.Ordinal)) is { } unknown)
            {
                string hint = Names.Suggestion(unknown, command.Options.Select(option => option.Name));
                throw new OptionsException($"There is no option {unknown}.{hint} See dynrd load --help.");
            }

            // Before the database is made, so that a slip of the keyboard leaves none behind.
            if (request.Paths.FirstOrDefault(path => path != "-" && !Path.Exists(path)) is { } absent)
            {
                throw new DynRdException(
                    $"There is no file or folder at {absent}. Check the path; the database comes first, then the files."
                );
            }

            using SqliteConnection db = Database.Open(parsed.GetRequiredValue(database));
            Print(Loader.Load(db, request, terminal), db, terminal, output);
            return ExitCode.Done;
        });
        return command;
    }

    private static void Print(LoadResult result, SqliteConnection db, Terminal terminal, OutputFormat output)
    {
        if (result.Extract is not null)
        {
            result.Extract.Print(db, terminal, output);
            return;
        }

        foreach (Note warning in result.Warnings)
            terminal.Warn(warning);
        if (result.FilesLoaded == 0)
        {
            terminal.Say(
                $"{Wording.Count(result.FilesSkipped, "file")} {(result.FilesSkipped == 1 ? "was" : "were")} already loaded."
            );
        }

        TableWriter.Write(terminal.Out, Summary(result), output);
    }

    private static ResultTable Summary(LoadResult result) =>
        new(
            [
                "table",
                "files_loaded",
                "files_skipped",
                "added",
                "replaced",
                "unchanged",
                "outdated",
                "removed",
                "rejected",
                "rows",
            ],
            [
                [
                    result.Table,
                    (long)result.FilesLoaded,
                    (long)result.FilesSkipped,
                    result.Counts.Added,
                    result.Counts.Replaced,
                    result.Counts.Unchanged,
                    result.Counts.Outdated,
                    result.Counts.Removed,
                    result.Counts.Rejected,
                    result.Rows,
                ],
            ]
        );
}
