using System.CommandLine;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Simulation;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd simulate</c>: one panel from a model whose true effect is known.</summary>
internal static class SimulateCommand
{
    public const int MostUnits = 100_000_000;

    public static Command Create(Terminal terminal)
    {
        var autoregressive = new AutoregressiveArguments(faults: true);
        var glucose = new GlucoseArguments(grid: false);
        return new("simulate", "Write a simulated panel as CSV.")
        {
            ForModel(autoregressive.Command, autoregressive.Read, terminal),
            ForModel(glucose.Command, glucose.Read, terminal),
        };
    }

    public static NumberOption SeedOption() =>
        new("--seed", "The same seed gives the same result.", 0, 1e15, 1) { IsWhole = true };

    private static Command ForModel(Command command, Func<ParseResult, ISimulator> read, Terminal terminal)
    {
        var units = new NumberOption("--units", "Units to simulate.", 1, MostUnits, 1000) { IsWhole = true };
        NumberOption seed = SeedOption();
        var file = new Option<string>("--out")
        {
            HelpName = "file",
            Description = "The file to write. Default: standard output.",
        };
        foreach (Option option in new Option[] { units, seed, file })
            command.Add(option);
        command.SetAction(parsed =>
        {
            ResultTable table = SampleTable.Of(read(parsed), (int)units.One(parsed), (long)seed.One(parsed), terminal);
            if (parsed.GetValue(file) is { } path and not "-")
                Save(table, path);
            else
                TableWriter.Write(terminal.Out, table, OutputFormat.Csv);
            return ExitCode.Done;
        });
        return command;
    }

    private static void Save(ResultTable table, string path)
    {
        if (path.Length == 0)
            throw new Statistics.OptionsException("--out needs the name of a file.");
        using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
        try
        {
            using var writer = new StreamWriter(file, bufferSize: 1 << 16, leaveOpen: true);
            TableWriter.Write(writer, table, OutputFormat.Csv);
        }
        catch (Exception)
        {
            // Half a panel would pass for a whole one.
            if (file is { CanSeek: true, Length: > 0 })
                file.SetLength(0);
            throw;
        }
    }
}
