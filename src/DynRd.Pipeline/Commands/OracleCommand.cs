using System.CommandLine;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Reporting;
using DynRd.Pipeline.Simulation;
using DynRd.Pipeline.Simulation.Autoregressive;
using DynRd.Pipeline.Simulation.Glucose;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd oracle</c>: a model's true effect.</summary>
internal static class OracleCommand
{
    private static readonly double[] FigureCutoffs = [.. Enumerable.Range(0, 11).Select(i => 125.0 + 5 * i)];
    private static readonly double[] FigureDays = [1, 2, 4, 8];
    private static readonly double[] FigureGammas = [0, 1 - 1.0 / 24, 1 - 1.0 / 48, 1 - 1.0 / 96, 1 - 1.0 / 192, 1];

    public static Command Create(Terminal terminal) =>
        new("oracle", "Work out a model's true effect.") { ForAutoregressive(terminal), ForGlucose(terminal) };

    public static NumberOption ThreadsOption() =>
        new("--threads", "The most cores to use; the result is the same. Default: all.", 1, 1024) { IsWhole = true };

    public static int Threads(NumberOption option, ParseResult parsed) =>
        option.IsGiven(parsed) ? (int)option.One(parsed) : Environment.ProcessorCount;

    private static Command ForAutoregressive(Terminal terminal)
    {
        var model = new AutoregressiveArguments(faults: false);
        return WithResult(model.Command, terminal, (parsed, gamma) =>
            new AutoregressiveOracle(model.Read(parsed), terminal.Cancellation).At(Required(gamma, parsed))
        );
    }

    private static Command ForGlucose(Terminal terminal)
    {
        var model = new GlucoseArguments(grid: true);
        var units = new NumberOption(
            "--units",
            "Trajectories at each cutoff.",
            2,
            SimulateCommand.MostUnits,
            GlucoseOracle.DefaultUnits
        )
        {
            IsWhole = true,
        };
        var step = new NumberOption(
            "--step",
            "Compare cutoffs this far below and above.",
            0.01,
            100,
            GlucoseOracle.DefaultStep
        );
        var figures = new Option<bool>("--figures")
        {
            Description = "Default to the cutoffs, days and discount factors of the paper's two figures.",
        };
        NumberOption seed = SimulateCommand.SeedOption(),
            threads = ThreadsOption();
        foreach (Option option in new Option[] { units, step, figures, seed, threads })
            model.Command.Add(option);
        return WithResult(model.Command, terminal, (parsed, gamma) =>
        {
            double[] Axis(NumberOption option, double[] inFigures) =>
                parsed.GetValue(figures) && !option.IsGiven(parsed) ? inFigures : Required(option, parsed);
            double[] cutoffs = Axis(model.Cutoff, FigureCutoffs),
                days = Axis(model.Days, FigureDays),
                gammas = Axis(gamma, FigureGammas);
            if (cutoffs.Length * days.Length * gammas.Length > 10_000)
            {
                throw new OptionsException(
                    "--cutoff, --days and --gamma make over 10,000 combinations. Split the grid into several runs."
                );
            }

            var oracle = new GlucoseOracle(
                model.Read(parsed).Patients,
                (int)units.One(parsed),
                (long)seed.One(parsed),
                step.One(parsed)
            );
            return oracle.At(
                cutoffs,
                Array.ConvertAll(days, day => (int)day),
                gammas,
                Threads(threads, parsed),
                terminal
            );
        });
    }

    private static double[] Required(NumberOption option, ParseResult parsed) =>
        option.All(parsed) is [_, ..] values
            ? values
            : throw new OptionsException($"{option.Name} is required, as in {option.Name} 0.8.");

    private static Command WithResult(Command command, Terminal terminal, Func<ParseResult, NumberOption, Truth[]> find)
    {
        var gamma = new NumberOption("--gamma", "Discount factors per period, from 0 to 1.", 0, 1) { IsList = true };
        var format = new FormatOption();
        var report = new ReportOption("Also write the results with plots, as one HTML file.");
        command.Add(gamma);
        command.Add(format);
        command.Add(report);
        command.SetAction(parsed =>
        {
            OutputFormat chosen = format.Read(parsed);
            string? page = report.Read(parsed);
            Truth[] truths = find(parsed, gamma);
            TableWriter.Write(terminal.Out, SimulationTable.Of(truths, Truth.Fields, chosen), chosen);
            if (page is not null)
            {
                ReportOption.Write(
                    page,
                    SimulationReport.Oracle(command.Name, ReportOption.CommandLine(parsed), truths),
                    terminal
                );
            }

            return ExitCode.Done;
        });
        return command;
    }
}
