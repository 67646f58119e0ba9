using System.Diagnostics;
using System.Text;
using System.Text.Json;
using DynRd.Pipeline.Commands;
using DynRd.Pipeline.Hosting;

namespace DynRd.Pipeline.Tests;

/// <summary>What a command printed and returned.</summary>
internal sealed record ToolResult(int ExitCode, string Output, string Error)
{
    /// <summary>The output of a command that must have succeeded, as JSON.</summary>
    public JsonElement Json => JsonDocument.Parse(Succeeded().Output).RootElement;

    public ToolResult Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }
}

/// <summary>Runs dynrd as a user would.</summary>
internal static class Tool
{
    /// <summary>Runs a command in this process.</summary>
    public static ToolResult Run(params string[] args) => RunWithInput([], args);

    public static ToolResult RunWithInput(string input, params string[] args) =>
        RunWithInput(Encoding.UTF8.GetBytes(input), args);

    public static ToolResult RunWithInput(byte[] input, params string[] args)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(
            output,
            error,
            () => new MemoryStream(input),
            showsProgress: false,
            TestContext.Current.CancellationToken
        );
        return new(Cli.Run(args, terminal), output.ToString(), error.ToString());
    }

    /// <summary>How to start a command as a process of its own, for tests of signals and kills.</summary>
    public static ProcessStartInfo Process(params string[] args) =>
        new("dotnet", [typeof(Cli).Assembly.Location, .. args])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
}
