using System.CommandLine;
using System.CommandLine.Help;
using DynRd.Pipeline.Hosting;

namespace DynRd.Pipeline.Commands;

/// <summary>The tool's commands, in the order that help shows them.</summary>
internal static class CommandList
{
    private static readonly (string Name, Func<Terminal, Command> Create)[] All =
    [
        ("estimate", EstimateCommand.Create),
        ("load", LoadCommand.Create),
        ("panel", PanelCommand.Create),
        ("sql", SqlCommand.Create),
        ("init", InitCommand.Create),
        ("run", RunCommand.Create),
        ("schedule", ScheduleCommand.Create),
        ("runs", RunsCommand.Create),
        ("simulate", SimulateCommand.Create),
        ("oracle", OracleCommand.Create),
        ("coverage", CoverageCommand.Create),
    ];

    /// <summary>The command tree. When <paramref name="first"/> names a command only that one is built, which shortens start-up.</summary>
    public static Command Root(Terminal terminal, string? first = null)
    {
        var root = new Command(
            "dynrd",
            "What moving a treatment cutoff would do in the long run, by dynamic regression discontinuity."
        )
        {
            new HelpOption(),
            new VersionOption(),
        };
        bool named = Array.Exists(All, command => command.Name == first);
        foreach ((string name, Func<Terminal, Command> create) in All)
        {
            if (!named || name == first)
                root.Add(create(terminal));
        }

        return root;
    }
}
