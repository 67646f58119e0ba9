using System.CommandLine;
using DynRd.Pipeline.Output;

namespace DynRd.Pipeline.Commands.Flags;

/// <summary><c>--format</c>, the same on every command that has a result.</summary>
internal sealed class FormatOption : ChoiceOption<OutputFormat>
{
    public FormatOption()
        : base("--format")
    {
        HelpName = "name";
        Description = "table, json, csv, markdown or latex. Default: table.";
    }

    public OutputFormat Read(ParseResult parsed) => ReadOrNull(parsed) ?? OutputFormat.Table;
}
