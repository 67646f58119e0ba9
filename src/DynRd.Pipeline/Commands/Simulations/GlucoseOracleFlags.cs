using System.CommandLine;
using DynRd.Pipeline.Commands.Flags;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Simulation;
using DynRd.Pipeline.Simulation.Glucose;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands.Simulations;

/// <summary>The flags of <c>dynrd oracle glucose</c>, which simulates the true effect over a grid.</summary>
internal sealed class GlucoseOracleFlags
{
    private const int LargestGrid = 10_000;

    // The grid of Ghosh and Wager's two figures. A day has 48 periods, so the horizons run from 12 hours to 4 days.
    private static readonly double[] FigureCutoffs = [125, 130, 135, 140, 145, 150, 155, 160, 165, 170, 175];
    private static readonly double[] FigureDays = [1, 2, 4, 8];
    private static readonly double[] FigureGammas = [0, 1 - 1.0 / 24, 1 - 1.0 / 48, 1 - 1.0 / 96, 1 - 1.0 / 192, 1];

    private readonly GlucoseFlags model = new(takesLists: true);
    private readonly NumberOption units = SharedFlags.OracleUnits(
        "--units",
        "Trajectories at each cutoff.",
        GlucoseOracle.DefaultUnits
    );
    private readonly NumberOption step = new(
        "--step",
        "Compare cutoffs this far below and above.",
        least: 0.01,
        most: 100,
        GlucoseOracle.DefaultStep
    );
    private readonly Option<bool> figures = new("--figures")
    {
        Description = "Default to the cutoffs, days and discount factors of the paper's two figures.",
    };
    private readonly NumberOption seed = SharedFlags.Seed();
    private readonly NumberOption threads = SharedFlags.Threads();

    public Command Subcommand()
    {
        Command command = model.Subcommand();
        command.AddOptions(units, step, figures, seed, threads);
        return command;
    }

    public Truth[] FindTruths(ParseResult parsed, NumberOption gamma, Terminal terminal)
    {
        double[] cutoffs = ReadAxis(parsed, model.Cutoff, FigureCutoffs);
        int[] days = Array.ConvertAll(ReadAxis(parsed, model.Days, FigureDays), day => (int)day);
        double[] gammas = ReadAxis(parsed, gamma, FigureGammas);
        if (cutoffs.Length * days.Length * gammas.Length > LargestGrid)
        {
            throw new OptionsException(
                $"--cutoff, --days and --gamma make over {Wording.Count(LargestGrid)} combinations. "
                    + $"Split the grid into several runs."
            );
        }

        IReadOnlyList<Patient> patients = model.ReadPatients(parsed);
        var oracle = new GlucoseOracle(patients, (int)units.Read(parsed), (long)seed.Read(parsed), step.Read(parsed));
        return oracle.At(cutoffs, days, gammas, SharedFlags.ReadThreads(threads, parsed), terminal);
    }

    private double[] ReadAxis(ParseResult parsed, NumberOption axis, double[] inFigures) =>
        parsed.GetValue(figures) && !parsed.IsGiven(axis) ? inFigures : SharedFlags.ReadRequired(axis, parsed);
}
