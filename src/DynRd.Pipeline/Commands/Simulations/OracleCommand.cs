using System.CommandLine;
using DynRd.Pipeline.Commands.Flags;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Reporting;
using DynRd.Pipeline.Simulation;
using DynRd.Pipeline.Simulation.Autoregressive;

namespace DynRd.Pipeline.Commands.Simulations;

/// <summary><c>dynrd oracle</c>: a model's true effect. Each model's subcommand has an instance.</summary>
internal sealed class OracleCommand(Terminal terminal)
{
    private readonly NumberOption gamma = new("--gamma", "Discount factors per period, from 0 to 1.", least: 0, most: 1)
    {
        IsList = true,
    };
    private readonly FormatOption format = new();
    private readonly ReportOption report = new("Also write the results with plots, as one HTML file.");

    public static Command Create(Terminal terminal) =>
        new("oracle", "Work out a model's true effect.")
        {
            new OracleCommand(terminal).DeclareAutoregressive(),
            new OracleCommand(terminal).DeclareGlucose(),
            new OracleCommand(terminal).DeclareClinic(),
        };

    private Command DeclareAutoregressive()
    {
        var flags = new AutoregressiveFlags(withFaults: false);
        Truth[] FindTruths(ParseResult parsed)
        {
            var oracle = new AutoregressiveOracle(flags.Read(parsed), terminal.Cancellation);
            return oracle.At(SharedFlags.ReadRequired(gamma, parsed));
        }

        return Declare(flags.Subcommand(), FindTruths);
    }

    private Command DeclareGlucose()
    {
        var flags = new GlucoseOracleFlags();
        return Declare(flags.Subcommand(), parsed => flags.FindTruths(parsed, gamma, terminal));
    }

    private Command DeclareClinic()
    {
        var flags = new ClinicOracleFlags();
        return Declare(flags.Subcommand(), parsed => flags.FindTruths(parsed, gamma, terminal));
    }

    private Command Declare(Command command, Func<ParseResult, Truth[]> findTruths)
    {
        command.AddOptions(gamma, format, report);
        command.SetAction(parsed => Run(parsed, findTruths));
        return command;
    }

    private int Run(ParseResult parsed, Func<ParseResult, Truth[]> findTruths)
    {
        OutputFormat outputFormat = format.Read(parsed);
        string? reportPath = report.Read(parsed);
        Truth[] truths = findTruths(parsed);
        TableWriter.Write(terminal.Out, SimulationTable.Of(truths, Truth.Fields, outputFormat), outputFormat);
        if (reportPath is not null)
        {
            string html = SimulationReport.Oracle(parsed.CommandResult.Command.Name, parsed.AsTyped(), truths);
            ReportOption.Write(reportPath, html, terminal);
        }

        return ExitCode.Done;
    }
}
