using System.CommandLine;
using DynRd.Pipeline.Commands.Flags;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Studies;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Pipeline.Studies.Running;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd run</c>.</summary>
internal sealed class RunCommand(Terminal terminal)
{
    private readonly Argument<string> studyPath = new("study")
    {
        Description = "A study file, or a folder that holds study.toml.",
    };
    private readonly Option<bool> check = new("--check") { Description = "Only check the study file." };
    private readonly Option<bool> wait = new("--wait")
    {
        Description = "Wait for another run on the same database. Default: stop with an error.",
    };
    private readonly Option<bool> force = new("--force")
    {
        Description = "Read every file, run every step and make every estimate again. Default: only what has changed.",
    };
    private readonly LogOption log = new();
    private readonly FormatOption format = new();

    public static Command Create(Terminal terminal) => new RunCommand(terminal).Declare();

    private Command Declare()
    {
        var command = new Command("run", "Run a study: load what is new, shape it, estimate and report.") { studyPath };
        command.AddOptions(check, force, wait, log, format);
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        terminal.Host = Host.Study;
        log.Apply(parsed, terminal);
        OutputFormat outputFormat = format.Read(parsed);
        string path = parsed.GetRequiredValue(studyPath);
        if (parsed.GetValue(check))
        {
            StudyFile.Read(path, terminal);
            terminal.Say("The study file has no faults.");
            return ExitCode.Done;
        }

        var supervisor = new Supervisor(TimeProvider.System, terminal)
        {
            Wait = parsed.GetValue(wait),
            Force = parsed.GetValue(force),
            PrintedAs = outputFormat,
        };
        StudyResult result = supervisor.Run(supervisor.Read(path));
        result.Print(outputFormat, terminal);
        return result.FailsStrictly ? ExitCode.DiagnosticFailed : ExitCode.Done;
    }
}
