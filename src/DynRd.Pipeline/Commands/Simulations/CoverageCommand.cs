using System.CommandLine;
using DynRd.Pipeline.Commands.Flags;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Reporting;
using DynRd.Pipeline.Simulation;
using DynRd.Pipeline.Simulation.Autoregressive;
using DynRd.Pipeline.Simulation.Clinic;
using DynRd.Pipeline.Simulation.Coverage;
using DynRd.Pipeline.Simulation.Glucose;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands.Simulations;

/// <summary>
/// <c>dynrd coverage</c>: how the estimator does on many samples from a model whose true effect is known. Each model's
/// subcommand has an instance.
/// </summary>
internal sealed class CoverageCommand(Terminal terminal, VariantFlags commonFlags)
{
    private readonly NumberOption units = SharedFlags.Units("Sample sizes.", isList: true);
    private readonly NumberOption replications = new(
        "--replications",
        "Samples of each size.",
        least: 1,
        most: 100_000,
        byDefault: 1000
    )
    {
        IsWhole = true,
    };
    private readonly NumberOption seed = SharedFlags.Seed();
    private readonly Option<string[]> variants = new("--variant")
    {
        HelpName = "name: options",
        Description =
            "Analyse the same samples with these options changed, as in 'wide: --bandwidth 10'. "
            + "Repeat it for each set.",
    };
    private readonly Option<string> database = new("--db")
    {
        HelpName = "file",
        Description = "Keep replications here, and resume from those it holds.",
    };
    private readonly NumberOption threads = SharedFlags.Threads();
    private readonly FormatOption format = new();
    private readonly ReportOption report = new("Also write the tables with plots, as one HTML file.");

    /// <summary>A model's true effects. The lead is 0 for a model that offers none.</summary>
    private delegate Truth[] Oracle(double[] gammas, int lead);

    public static Command Create(Terminal terminal) =>
        new("coverage", "Measure coverage, width and power on many simulated samples.")
        {
            new CoverageCommand(terminal, new VariantFlags(forClinic: false)).DeclareAutoregressive(),
            new CoverageCommand(terminal, new VariantFlags(forClinic: false)).DeclareGlucose(),
            new CoverageCommand(terminal, new VariantFlags(forClinic: true)).DeclareClinic(),
        };

    private Command DeclareAutoregressive()
    {
        var flags = new AutoregressiveFlags(withFaults: true);
        int RunModel(ParseResult parsed)
        {
            AutoregressiveModel model = flags.Read(parsed);
            var oracle = new AutoregressiveOracle(model, terminal.Cancellation);
            return Run(parsed, model, (gammas, _) => oracle.At(gammas));
        }

        return Declare(flags.Subcommand(), RunModel);
    }

    private Command DeclareGlucose()
    {
        var flags = new GlucoseFlags(takesLists: false);
        NumberOption oracleUnits = OracleUnits(GlucoseOracle.DefaultUnits);
        int RunModel(ParseResult parsed)
        {
            GlucoseModel model = flags.Read(parsed);
            var oracle = new GlucoseOracle(model.Patients, (int)oracleUnits.Read(parsed), (long)seed.Read(parsed));
            int cores = SharedFlags.ReadThreads(threads, parsed);
            return Run(parsed, model, (gammas, _) => oracle.At([model.Cutoff], [model.Days], gammas, cores, terminal));
        }

        Command command = flags.Subcommand();
        command.Add(oracleUnits);
        return Declare(command, RunModel);
    }

    private Command DeclareClinic()
    {
        var flags = new ClinicFlags();
        NumberOption oracleUnits = OracleUnits(ClinicOracle.DefaultUnits);
        int RunModel(ParseResult parsed)
        {
            ClinicModel model = flags.Read(parsed);
            var oracle = new ClinicOracle(model.Visits, (int)oracleUnits.Read(parsed), (long)seed.Read(parsed));
            int cores = SharedFlags.ReadThreads(threads, parsed);
            return Run(parsed, model, (gammas, lead) => oracle.At(gammas, lead, cores, terminal));
        }

        Command command = flags.Subcommand();
        command.Add(oracleUnits);
        return Declare(command, RunModel);
    }

    private static NumberOption OracleUnits(int byDefault) =>
        SharedFlags.OracleUnits("--oracle-units", "Trajectories behind the true effect.", byDefault);

    private Command Declare(Command command, Func<ParseResult, int> run)
    {
        command.AddOptions([units, replications, seed, .. commonFlags.All, variants]);
        command.AddOptions(database, threads, format, report);
        command.SetAction(run);
        return command;
    }

    private int Run(ParseResult parsed, ISimulator model, Oracle oracle)
    {
        OutputFormat outputFormat = format.Read(parsed);
        Variant[] compared = ReadVariants(parsed, model);
        var experiment = new Experiment(model, compared, (int)replications.Read(parsed), (long)seed.Read(parsed));
        string? reportPath = report.Read(parsed, parsed.GetValue(database));
        using ReplicationStore? store = OpenStore(parsed);
        List<CoverageRow> rows = Measure(parsed, experiment, TruthsByLead(compared, oracle), store);

        CoverageTable.Write(terminal.Out, rows, outputFormat);
        SayFailures(rows);
        if (reportPath is not null)
        {
            string modelName = parsed.CommandResult.Command.Name;
            string html = SimulationReport.Coverage(modelName, parsed.AsTyped(), rows, compared);
            ReportOption.Write(reportPath, html, terminal);
        }

        return ExitCode.Done;
    }

    /// <summary>A lead changes the outcome, so each has true effects of its own.</summary>
    private static Dictionary<int, Truth[]> TruthsByLead(Variant[] compared, Oracle oracle)
    {
        // The static method needs no γ, and its target is the same at any.
        double[] gammas = [.. compared.SelectMany(variant => variant.Options.Gamma).Distinct().DefaultIfEmpty(1)];
        IEnumerable<int> leads = compared.Select(variant => variant.Options.OutcomeLead).Distinct();
        return leads.ToDictionary(lead => lead, lead => oracle(gammas, lead));
    }

    private Variant[] ReadVariants(ParseResult parsed, ISimulator model)
    {
        Variant common = commonFlags.ReadCommon(parsed, model);
        string[] texts = parsed.GetValue(variants) ?? [];
        if (texts.Length == 0)
            return [common];
        Variant[] named = Array.ConvertAll(texts, text => commonFlags.ParseNamed(text, common, model));
        if (named.DistinctBy(variant => variant.Name).Count() < named.Length)
            throw new OptionsException("Each --variant needs a name of its own.");
        return named;
    }

    private ReplicationStore? OpenStore(ParseResult parsed)
    {
        string? path = parsed.GetValue(database);
        if (path == "")
            throw new OptionsException("--db needs the name of a file.");
        return path is null ? null : new ReplicationStore(path);
    }

    private List<CoverageRow> Measure(
        ParseResult parsed,
        Experiment experiment,
        Dictionary<int, Truth[]> truthsByLead,
        ReplicationStore? store
    )
    {
        int cores = SharedFlags.ReadThreads(threads, parsed);
        var rows = new List<CoverageRow>();
        foreach (int size in units.ReadAll(parsed).Select(size => (int)size))
        {
            Trial[][][] trialsByVariant = experiment.Run(size, cores, store, terminal);
            foreach ((Variant variant, Trial[][] trials) in experiment.Variants.Zip(trialsByVariant))
                rows.AddRange(CoverageRow.Summarise(variant, size, trials, truthsByLead[variant.Options.OutcomeLead]));
        }

        return rows;
    }

    private void SayFailures(List<CoverageRow> rows)
    {
        IEnumerable<CoverageRow> worst = rows.Where(row => row.Failures > 0)
            .OrderByDescending(row => row.Failures)
            .DistinctBy(row => (row.Variant, row.Method, row.Units));
        foreach (CoverageRow row in worst)
            terminal.Warn(SimulationNotes.Failed(row.Method, row.Variant, row.Failures, row.Units, row.FirstFailure));
    }
}
