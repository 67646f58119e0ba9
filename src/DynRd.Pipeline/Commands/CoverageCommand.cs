using System.CommandLine;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Reporting;
using DynRd.Pipeline.Simulation;
using DynRd.Pipeline.Simulation.Autoregressive;
using DynRd.Pipeline.Simulation.Coverage;
using DynRd.Pipeline.Simulation.Glucose;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands;

/// <summary><c>dynrd coverage</c>: how the estimator does on many samples from a model whose true effect is known.</summary>
internal sealed class CoverageCommand
{
    private readonly NumberOption units = new("--units", "Sample sizes.", 1, SimulateCommand.MostUnits, 1000)
    {
        IsWhole = true,
        IsList = true,
    };
    private readonly NumberOption replications = new("--replications", "Samples of each size.", 1, 100_000, 1000)
    {
        IsWhole = true,
    };
    private readonly NumberOption seed = SimulateCommand.SeedOption(),
        threads = OracleCommand.ThreadsOption();
    private readonly Option<string> database = new("--db")
    {
        HelpName = "file",
        Description = "Keep replications here, and resume from those it holds.",
    };
    private readonly FormatOption format = new();
    private readonly ReportOption report = new("Also write the tables with plots, as one HTML file.");
    private readonly VariantArguments common;
    private readonly Terminal terminal;

    private readonly Option<string[]> variants = new("--variant")
    {
        HelpName = "name: options",
        Description =
            "Analyse the same samples with these options changed, as in 'wide: --bandwidth 10'. Repeat it for each set.",
    };

    private CoverageCommand(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        foreach (Option option in new Option[] { units, replications, seed })
            command.Add(option);
        common = new(command);
        foreach (Option option in new Option[] { variants, database, threads, format, report })
            command.Add(option);
    }

    public static Command Create(Terminal terminal) =>
        new("coverage", "Measure coverage, width and power on many simulated samples.")
        {
            ForAutoregressive(terminal),
            ForGlucose(terminal),
        };

    private static Command ForAutoregressive(Terminal terminal)
    {
        var arguments = new AutoregressiveArguments(faults: true);
        var coverage = new CoverageCommand(arguments.Command, terminal);
        arguments.Command.SetAction(parsed =>
        {
            AutoregressiveModel model = arguments.Read(parsed);
            return coverage.Run(parsed, model, new AutoregressiveOracle(model, terminal.Cancellation).At);
        });
        return arguments.Command;
    }

    private static Command ForGlucose(Terminal terminal)
    {
        var arguments = new GlucoseArguments(grid: false);
        var trajectories = new NumberOption(
            "--oracle-units",
            "Trajectories behind the true effect.",
            2,
            SimulateCommand.MostUnits,
            GlucoseOracle.DefaultUnits
        )
        {
            IsWhole = true,
        };
        arguments.Command.Add(trajectories);
        var coverage = new CoverageCommand(arguments.Command, terminal);
        arguments.Command.SetAction(parsed =>
        {
            GlucoseModel model = arguments.Read(parsed);
            var oracle = new GlucoseOracle(
                model.Patients,
                (int)trajectories.One(parsed),
                (long)coverage.seed.One(parsed)
            );
            int threads = OracleCommand.Threads(coverage.threads, parsed);
            return coverage.Run(parsed, model, gammas =>
                oracle.At([model.Cutoff], [model.Days], gammas, threads, terminal)
            );
        });
        return arguments.Command;
    }

    private int Run(ParseResult parsed, ISimulator model, Func<double[], Truth[]> oracle)
    {
        OutputFormat chosen = format.Read(parsed);
        var experiment = new Experiment(
            model,
            Variants(parsed, model),
            (int)replications.One(parsed),
            (long)seed.One(parsed)
        );
        string? page = report.Read(parsed, parsed.GetValue(database));
        using ReplicationStore? store = parsed.GetValue(database) switch
        {
            null => null,
            "" => throw new OptionsException("--db needs the name of a file."),
            string path => new(path),
        };

        // The static method's target is the same at any γ.
        Truth[] truths = oracle([
            .. experiment.Variants.SelectMany(variant => variant.Options.Gamma).Distinct().DefaultIfEmpty(1),
        ]);
        List<CoverageRow> rows = [];
        foreach (int size in units.All(parsed).Select(size => (int)size))
        {
            Trial[][][] trials = experiment.Run(size, OracleCommand.Threads(threads, parsed), store, terminal);
            rows.AddRange(
                experiment.Variants.SelectMany((variant, v) => CoverageRow.Summarise(variant, size, trials[v], truths))
            );
        }

        CoverageTable.Write(terminal.Out, rows, chosen);
        IEnumerable<CoverageRow> failing = rows.Where(row => row.Failures > 0).OrderByDescending(row => row.Failures);
        foreach (CoverageRow row in failing.DistinctBy(row => (row.Variant, row.Method, row.Units)))
        {
            terminal.Say(
                $"note: The {row.Method.Name()} method{(row.Variant is null ? "" : $" in '{row.Variant}'")} failed in up to "
                    + $"{Wording.Count(row.Failures, "replication")} at {Wording.Count(row.Units, "unit")}, counted as misses. "
                    + $"The first: {row.FirstFailure}"
            );
        }

        if (page is not null)
        {
            string html = SimulationReport.Coverage(
                parsed.CommandResult.Command.Name,
                ReportOption.CommandLine(parsed),
                rows,
                experiment.Variants
            );
            ReportOption.Write(page, html, terminal);
        }

        return ExitCode.Done;
    }

    private Variant[] Variants(ParseResult parsed, ISimulator model)
    {
        Variant start = common.Read(parsed, model);
        Variant[] all =
        [
            .. (parsed.GetValue(variants) ?? [])
                .Select(text => VariantArguments.Parse(text, start, model))
                .DefaultIfEmpty(start),
        ];
        return all.DistinctBy(variant => variant.Name).Count() == all.Length
            ? all
            : throw new OptionsException("Each --variant needs a name of its own.");
    }
}
