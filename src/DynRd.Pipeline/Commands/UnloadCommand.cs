using System.CommandLine;
using DynRd.Pipeline.Commands.Flags;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Storage;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd unload</c>.</summary>
internal sealed class UnloadCommand(Terminal terminal)
{
    private readonly Argument<string> database = new("database") { Description = "The SQLite database." };
    private readonly Argument<string[]> files = new("files")
    {
        Arity = ArgumentArity.OneOrMore,
        Description =
            "Where they were loaded from, even if they have left: files, folders, patterns, or - for standard input.",
    };
    private readonly Option<string> table = new("--table")
    {
        HelpName = "name",
        Description = "The table to take them out of. Default: every one that holds them.",
    };
    private readonly FormatOption format = new();

    public static Command Create(Terminal terminal) => new UnloadCommand(terminal).Declare();

    private Command Declare()
    {
        var command = new Command("unload", "Take the rows of loaded files out of a database.") { database, files };
        command.AddOptions(table, format);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        OutputFormat outputFormat = format.Read(parsed);
        using SqliteConnection db = Database.Open(Database.Existing(parsed.GetRequiredValue(database)));
        List<Unloaded> results = new Unloader(db, terminal).Run(parsed.GetRequiredValue(files), parsed.GetValue(table));
        if (results.Exists(result => result.HasCopies))
            terminal.Say("Another loaded file has the same content, and still supplies those rows.");
        if (results.Exists(result => result.IsStillThere))
            terminal.Say("A study that names a file will load it again, unless it is moved or deleted.");

        IEnumerable<object?[]> rows = results.Select(result =>
            new object?[] { result.Table, result.Files, result.RowsBefore, result.Rows }
        );
        TableWriter.Write(
            terminal.Out,
            new ResultTable(["table", "files_unloaded", "rows_before", "rows"], rows),
            outputFormat
        );
        return ExitCode.Done;
    }
}
