using System.CommandLine;
using DynRd.Pipeline.Commands.Flags;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Panels.Codes;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd codes</c>.</summary>
internal sealed class CodesCommand(Terminal terminal)
{
    private readonly Argument<string> database = new("database")
    {
        Description = "A database into which a health extract was loaded.",
    };
    private readonly Argument<string> text = new("text")
    {
        Description = "Words of a label, or the start of a code. Default: list every code.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly FormatOption format = new();

    public static Command Create(Terminal terminal) => new CodesCommand(terminal).Declare();

    private Command Declare()
    {
        const string Purpose = "Find the codes of a loaded extract, with their counts and units.";
        var command = new Command("codes", Purpose) { database, text, format };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        OutputFormat outputFormat = format.Read(parsed);
        ResultTable Search(SqliteConnection db)
        {
            using Interruption interruption = Connection.Of(db).InterruptOn(terminal.Cancellation);
            return CodeSearch.Find(db, parsed.GetValue(text)?.Trim() ?? "");
        }

        ResultTable codes = Database.Query(parsed.GetRequiredValue(database), Search);
        TableWriter.Write(terminal.Out, codes, outputFormat);
        if (!codes.Rows.Any())
            terminal.Say("No code or label matches. Try fewer letters, or leave out the text to list every code.");
        return ExitCode.Done;
    }
}
