using System.CommandLine;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Studies;
using DynRd.Pipeline.Studies.Definition;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd runs</c>.</summary>
internal static class RunsCommand
{
    public static Command Create(Terminal terminal)
    {
        var database = new Argument<string>("database")
        {
            Description = "A database, or the study file that names it.",
        };
        var format = new FormatOption();
        var command = new Command("runs", "List the runs of studies and of estimate --db, failed ones too.")
        {
            database,
            format,
        };
        command.SetAction(parsed =>
        {
            (OutputFormat style, string path) = (format.Read(parsed), parsed.GetRequiredValue(database));
            if (Directory.Exists(path) || path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase))
                path = StudyFile.Read(path, terminal).Database;
            TableWriter.Write(terminal.Out, RunList.Of(path), style);
            return ExitCode.Done;
        });
        return command;
    }
}
