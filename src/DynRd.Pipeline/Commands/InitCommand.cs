using System.CommandLine;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Studies;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd init</c>.</summary>
internal sealed class InitCommand(Terminal terminal)
{
    private readonly Argument<string> folder = new("folder")
    {
        Description = "Where to put it. The folder is made if need be, and nothing is overwritten.",
    };

    public static Command Create(Terminal terminal) => new InitCommand(terminal).Declare();

    private Command Declare()
    {
        var command = new Command("init", "Write an example study, with data, that runs as it is.") { folder };
        command.SetAction(Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(folder);
        if (path == "" || path.StartsWith('-'))
            throw new OptionsException("Name a folder, as in dynrd init demo.");

        string study = Escape.Terminal(ExampleStudy.Write(path));
        string quoted = study.Contains(' ', StringComparison.Ordinal) ? $"\"{study}\"" : study;
        terminal.Say($"Wrote {study} and a simulated health extract. Next: dynrd run {quoted}");
        return ExitCode.Done;
    }
}
