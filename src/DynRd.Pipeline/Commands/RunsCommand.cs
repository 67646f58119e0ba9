using System.CommandLine;
using DynRd.Pipeline.Commands.Flags;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Ledger;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd runs</c>.</summary>
internal sealed class RunsCommand(Terminal terminal)
{
    private readonly Argument<string> databaseOrStudy = new("database")
    {
        Description = "A database, or the study file that names it.",
    };
    private readonly FormatOption format = new();

    public static Command Create(Terminal terminal) => new RunsCommand(terminal).Declare();

    private Command Declare()
    {
        const string Purpose = "List the runs of studies and of estimate --db, failed ones too.";
        var command = new Command("runs", Purpose) { databaseOrStudy, format };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        OutputFormat outputFormat = format.Read(parsed);
        string path = parsed.GetRequiredValue(databaseOrStudy);
        bool isStudy = Directory.Exists(path) || path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase);
        string database = isStudy ? StudyFile.Read(path, terminal).Database : path;
        TableWriter.Write(terminal.Out, RunList.Of(database), outputFormat);
        return ExitCode.Done;
    }
}
