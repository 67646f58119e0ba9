using System.CommandLine;
using DynRd.Pipeline.Commands.Flags;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Simulation;
using DynRd.Pipeline.Simulation.Clinic;

namespace DynRd.Pipeline.Commands.Simulations;

/// <summary>The flags of <c>dynrd oracle clinic</c>, which simulates the true effect.</summary>
internal sealed class ClinicOracleFlags
{
    private readonly ClinicFlags model = new();
    private readonly NumberOption lead = new(
        "--outcome-lead",
        "The outcome is the egfr of the deciding year (0) or of the next (1).",
        least: 0,
        ClinicFlags.LongestLeadWithTruth,
        ClinicModel.UsualLead
    )
    {
        IsWhole = true,
    };
    private readonly NumberOption units = SharedFlags.OracleUnits(
        "--units",
        "Trajectories at each cutoff.",
        ClinicOracle.DefaultUnits
    );
    private readonly NumberOption step = new(
        "--step",
        "Compare cutoffs this far below and above.",
        least: 0.001,
        most: 1,
        ClinicOracle.DefaultStep
    );
    private readonly NumberOption seed = SharedFlags.Seed();
    private readonly NumberOption threads = SharedFlags.Threads();

    public Command Subcommand()
    {
        Command command = model.Subcommand();
        command.AddOptions(lead, units, step, seed, threads);
        return command;
    }

    public Truth[] FindTruths(ParseResult parsed, NumberOption gamma, Terminal terminal)
    {
        Visits visits = model.Read(parsed).Visits;
        var oracle = new ClinicOracle(visits, (int)units.Read(parsed), (long)seed.Read(parsed), step.Read(parsed));
        double[] gammas = SharedFlags.ReadRequired(gamma, parsed);
        return oracle.At(gammas, (int)lead.Read(parsed), SharedFlags.ReadThreads(threads, parsed), terminal);
    }
}
