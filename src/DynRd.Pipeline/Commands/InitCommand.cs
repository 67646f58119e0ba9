using System.CommandLine;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Studies;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd init</c>.</summary>
internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("folder")
        {
            Description = "Where to put it. The folder is made if need be, and nothing is overwritten.",
        };
        var command = new Command("init", "Write an example study, with data, that runs as it is.") { folder };
        command.SetAction(parsed =>
        {
            if (parsed.GetRequiredValue(folder) is not ([not '-', ..] and var path))
                throw new OptionsException("Name a folder, as in dynrd init demo.");
            string study = Escape.Terminal(Example.Write(path));
            string typed = study.Contains(' ', StringComparison.Ordinal) ? $"\"{study}\"" : study;
            terminal.Say($"Wrote {study} and a simulated health extract. Next: dynrd run {typed}");
            return ExitCode.Done;
        });
        return command;
    }
}
