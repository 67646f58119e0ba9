using System.CommandLine;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Panels;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd panel</c>.</summary>
internal static class PanelCommand
{
    public static Command Create(Terminal terminal)
    {
        var path = new Argument<string>("database")
        {
            Description = "A database into which a health extract was loaded.",
        };
        var name = new Argument<string>(PanelOptionsBuilder.NameKey) { Description = PanelOptionsBuilder.All[0].Help };
        var print = new Option<bool>("--print-sql")
        {
            Description = "Print the SQL that would make the panel, and change nothing.",
        };
        var format = new FormatOption();
        var command = new Command("panel", "Shape loaded readings and treatments into a table that estimate reads.")
        {
            path,
            name,
        };
        Dictionary<string, Option> flags = PanelOptionsBuilder
            .All.Where(option => option.Key != PanelOptionsBuilder.NameKey)
            .ToDictionary(option => option.Key, ToFlag);
        foreach (Option flag in flags.Values.Append(print).Append(format))
            command.Add(flag);

        command.SetAction(parsed =>
        {
            PanelOptions options = Read(parsed, parsed.GetRequiredValue(name), flags);
            OutputFormat output = format.Read(parsed);
            bool printOnly = parsed.GetValue(print);
            using SqliteConnection database = printOnly
                ? Database.OpenToQuery(parsed.GetRequiredValue(path))
                : Database.OpenAsItIs(parsed.GetRequiredValue(path));
            IReadOnlyList<Note> notes;
            if (printOnly)
            {
                (string script, notes) = PanelBuilder.Script(database, options, terminal.Cancellation);
                terminal.Out.WriteLine(script);
            }
            else
            {
                PanelSummary summary = PanelBuilder.Build(database, options, terminal.Cancellation);
                TableWriter.Write(terminal.Out, summary.ToTable(), output);
                notes = summary.Notes;
            }

            terminal.Out.Flush();
            foreach (Note note in notes)
                terminal.Warn(note);
            return ExitCode.Done;
        });
        return command;
    }

    private static Option ToFlag(PanelOption option)
    {
        string flag = "--" + option.Key.Replace('_', '-');
        return option.Value switch
        {
            null => new Option<bool>(flag) { Description = option.Help, Arity = ArgumentArity.Zero },
            "codes" => new Option<string[]>(flag) { Description = option.Help, HelpName = option.Value },
            _ => new Option<string>(flag) { Description = option.Help, HelpName = option.Value },
        };
    }

    private static PanelOptions Read(ParseResult parsed, string name, Dictionary<string, Option> flags)
    {
        var builder = new PanelOptionsBuilder();
        builder.Set(PanelOptionsBuilder.NameKey, name);
        foreach ((string key, Option flag) in flags)
        {
            if (parsed.GetResult(flag) is { Implicit: false } given)
                builder.Set(key, flag is Option<bool> ? ["true"] : [.. given.Tokens.Select(token => token.Value)]);
        }

        return builder.Errors is [_, ..] errors
            ? throw new OptionsException([
                .. errors.Select(error =>
                    $"{flags.GetValueOrDefault(error.Key)?.Name ?? "The panel's name"} {error.Problem.For(Host.CommandLine)}"
                ),
            ])
            : builder.Options;
    }
}
