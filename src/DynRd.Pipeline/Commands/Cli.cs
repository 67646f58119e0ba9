using System.CommandLine;
using DynRd.Pipeline.Hosting;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands;

/// <summary>Parses a command line, runs the command, and turns any fault into a message and an exit code.</summary>
internal static class Cli
{
    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            ParseResult parsed = CommandList
                .Root(terminal, args.FirstOrDefault())
                .Parse(args, new() { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
            {
                throw new OptionsException([
                    .. parsed.Errors.Select(error => error.Message),
                    $"See {HelpCommand(parsed)}.",
                ]);
            }

            int code = parsed.Invoke(
                new()
                {
                    Output = terminal.Out,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            );
            terminal.Out.Flush();
            return code;
        }
        catch (Exception) when (terminal.Cancellation.IsCancellationRequested)
        {
            terminal.Say("Interrupted.");
            return ExitCode.Interrupted;
        }
        catch (Exception fault)
        {
            terminal.Say($"error: {Faults.Explain(fault).For(terminal.Host)}");
            return fault is OptionsException ? ExitCode.BadUsage : ExitCode.Failed;
        }
    }

    private static string HelpCommand(ParseResult parsed)
    {
        string words = "--help";
        for (
            Command? command = parsed.CommandResult.Command;
            command is not null;
            command = command.Parents.OfType<Command>().FirstOrDefault()
        )
        {
            words = $"{command.Name} {words}";
        }

        return words;
    }
}
