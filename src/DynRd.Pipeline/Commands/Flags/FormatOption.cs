using System.CommandLine;
using DynRd.Pipeline.Output;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands.Flags;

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
        parsed.IsGiven(this) ? parsed.Read(this, OptionText.Named<OutputFormat>) : OutputFormat.Table;
}
