using System.CommandLine;
using DynRd.Pipeline.Output;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands;

/// <summary><c>--format</c>, the same on every command that has a result.</summary>
internal sealed class FormatOption : Option<string>
{
    public FormatOption()
        : base("--format")
    {
        HelpName = "name";
        Description = "table, json, csv, markdown or latex. Default: table.";
    }

    public OutputFormat Read(ParseResult parsed) =>
        parsed.GetValue(this) is not { } name
            ? OutputFormat.Table
            : Names.Find<OutputFormat>(name)
                ?? throw new OptionsException(
                    $"--format must be one of {string.Join(", ", Names.All<OutputFormat>())}, not '{name}'."
                );
}
