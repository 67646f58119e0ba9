using DynRd.Pipeline.Commands;
using DynRd.Pipeline.Hosting;

namespace DynRd.Pipeline.Tests.Simulation;

public class SimulateCommandTests
{
    [Theory]
    [InlineData("autoregressive", "unit,period,running,outcome", 12)]
    [InlineData("autoregressive --take-up-above 0.8 --periods 3", "unit,period,running,outcome,treatment", 3)]
    [InlineData("autoregressive --periods 10000", "unit,period,running,outcome", 10000)]
    [InlineData("glucose --days 2", "unit,period,running,outcome,patient_type", 96)]
    public void A_seed_names_a_panel_whose_first_units_do_not_depend_on_its_size(
        string model,
        string header,
        int periods
    )
    {
        string Panel(string options) => Tool.Run($"simulate {model} {options}".Split(' ')).Succeeded().Output;
        string small = Panel("--units 13 --seed 5");
        string[] lines = small.TrimEnd().Split('\n');
        Assert.Equal((header, 13 * periods + 1), (lines[0], lines.Length));
        Assert.StartsWith($"13,{periods - 1},", lines[^1], StringComparison.Ordinal);
        Assert.StartsWith(small, Panel("--units 400 --seed 5"), StringComparison.Ordinal);
        Assert.NotEqual(small, Panel("--units 13 --seed 6"));
    }

    [Fact]
    public void A_file_gets_what_standard_output_would()
    {
        using var folder = new TempFolder();
        Assert.Empty(Tool.Run("simulate", "autoregressive", "--out", folder.PathOf("panel.csv")).Succeeded().Output);
        Assert.Equal(Tool.Run("simulate", "autoregressive").Output, File.ReadAllText(folder.PathOf("panel.csv")));
    }

    [Fact]
    public async Task An_interruption_leaves_no_half_panel()
    {
        using var folder = new TempFolder();
        using var stop = new CancellationTokenSource();
        string path = folder.PathOf("panel.csv");
        var terminal = new Terminal(
            TextWriter.Null,
            TextWriter.Null,
            () => Stream.Null,
            showsProgress: false,
            stop.Token
        );
        Task<int> run = Task.Run(() =>
            Cli.Run(["simulate", "autoregressive", "--units", "1000000", "--out", path], terminal)
        );
        while (!run.IsCompleted && new FileInfo(path) is not { Exists: true, Length: > 0 })
            await Task.Delay(10, TestContext.Current.CancellationToken);
        await stop.CancelAsync();
        Assert.Equal((ExitCode.Interrupted, 0), (await run, new FileInfo(path).Length));
    }

    [Theory]
    [InlineData("simulate autoregressive --units 0", 2, "--units must be a whole number from 1")]
    [InlineData("simulate autoregressive --noise NaN --periods 1.5", 2, "--noise must be a number")]
    [InlineData("simulate autoregressive --drift 1,5", 2, "--drift takes one number")]
    [InlineData("simulate autoregressive --persistence 1", 2, "give --start-sd")]
    [InlineData("simulate autoregressive --take-up-below 1", 2, "must differ")]
    [InlineData("simulate autoregressive --strength -1 --periods 100", 2, "explode")]
    [InlineData("simulate glucose --cohort child", 2, "give --patients")]
    [InlineData("simulate glucose --patients nowhere", 1, "Give --patients the folder")]
    [InlineData("oracle autoregressive", 2, "--gamma is required")]
    [InlineData("oracle glucose --gamma 0.5,2", 2, "--gamma must be a number from 0 to 1, not '2'")]
    [InlineData("oracle autoregressive --gamma 1 --cutoff 500", 1, "Bring --cutoff nearer")]
    [InlineData("oracle autoregressive --gamma 1 --start-sd 100000", 1, "spread too widely")]
    public void Bad_parameters_are_explained(string command, int exitCode, string message)
    {
        ToolResult result = Tool.Run(command.Split(' '));
        Assert.Equal((exitCode, ""), (result.ExitCode, result.Output));
        Assert.Contains(message, result.Error, StringComparison.Ordinal);
    }
}
