using System.CommandLine;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Studies;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Running;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd run</c>.</summary>
internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var path = new Argument<string>("study") { Description = "A study file, or a folder that holds study.toml." };
        var check = new Option<bool>("--check") { Description = "Only check the study file." };
        var wait = new Option<bool>("--wait")
        {
            Description = "Wait for another run on the same database. Default: stop with an error.",
        };
        (LogOption log, FormatOption format) = (new(), new());
        var command = new Command("run", "Run a study: load what is new, shape it, estimate and report.")
        {
            path,
            check,
            wait,
            log,
            format,
        };
        command.SetAction(parsed =>
        {
            log.Apply(parsed, terminal);
            OutputFormat style = format.Read(parsed);
            Study study = StudyFile.Read(parsed.GetRequiredValue(path), terminal);
            if (parsed.GetValue(check))
            {
                terminal.Say("The study file has no faults.");
                return ExitCode.Done;
            }

            StudyResult result = new StudyRun(study, TimeProvider.System, terminal).Run(parsed.GetValue(wait));
            result.Print(style, terminal);
            return result.FailsStrictly ? ExitCode.DiagnosticFailed : ExitCode.Done;
        });
        return command;
    }
}
