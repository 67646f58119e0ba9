using System.CommandLine;
using System.Text.Json;
using DynRd.Pipeline.Commands.Flags;
using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Panels;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Statistics;

namespace DynRd.Pipeline.Tests.Commands.Flags;

/// <summary>A table of options reads the same as flags and as the keys of a study.</summary>
public sealed class OptionFlagsTests
{
    [Fact]
    public void The_options_of_an_estimate_agree() =>
        AssertAgree(
            EstimateOptionTable.All,
            "--cutoff c --gamma 0.5 --gamma 0.8,1 --no-period-effects --thresholds density.warn=0.01",
            "cutoff = 'c'\ngamma = [0.5, 0.8, 1]\nno-period-effects = true\nthresholds = { density.warn = 0.01 }"
        );

    [Fact]
    public void The_options_of_reading_agree() =>
        AssertAgree(
            ReadOptionTable.All,
            "--missing -999 --missing ,unknown --decimal , --last-row end --rejects",
            "missing = [-999, 'unknown']\ndecimal = 'comma'\nlast_row = 'end'\nrejects = true\nragged_rows = false"
        );

    [Fact]
    public void The_options_of_a_panel_agree() =>
        AssertAgree(
            PanelOptionTable.All,
            "--name p --running-code 1 --running-code 2,3 --outcome-code 4 --every 6month --drop-unconvertible",
            "name = 'p'\nrunning_code = ['1,2', 3]\noutcome_code = 4\nevery = '6 months'\ndrop_unconvertible = true"
        );

    [Fact]
    public void An_option_that_cannot_be_read_is_not_also_called_missing()
    {
        ToolResult result = Tool.Run("panel", "clinic.db", "readings", "--running-code", ",", "--every", "year");

        string[] expected =
        [
            "error: The panel's name cannot be readings or treatments, or start with dynrd_ or sqlite_: "
                + "choose another.",
            "--running-code cannot be empty.",
            "--outcome-code is required, or else --outcome-event.",
        ];
        Assert.Equal(expected, result.Error.TrimEnd().Split('\n'));
    }

    private static void AssertAgree<T>(OptionTable<T> table, string commandLine, string toml)
        where T : class
    {
        var flags = new OptionFlags<T>(table);
        var command = new Command("step");
        command.AddOptions(flags.All);
        var faults = new StudyFaults("study.toml");
        var section = new StudySection("[[step]]", line: 1, Toml.Parse(toml, "study.toml", faults).KeyValues, faults);

        string fromFlags = JsonSerializer.Serialize(flags.Read(command.Parse(commandLine)));
        string fromKeys = JsonSerializer.Serialize(section.ReadOptions(table));

        faults.ThrowIfAny();
        Assert.Equal(fromKeys, fromFlags);
        Assert.NotEqual(JsonSerializer.Serialize(table.Defaults), fromFlags);
    }
}
