using System.CommandLine;
using DynRd.Pipeline.Hosting;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands.Flags;

/// <summary><c>--log</c>, for the commands that run unattended.</summary>
internal sealed class LogOption : Option<string>
{
    public LogOption()
        : base("--log")
    {
        HelpName = "text|json";
        Description = "How standard error is written: as sentences, or as one JSON object a line. Default: text.";
    }

    public void Apply(ParseResult parsed, Terminal terminal) =>
        terminal.LogsJson = parsed.GetValue(this)?.ToLowerInvariant() switch
        {
            null or "text" => false,
            "json" => true,
            string other => throw new OptionsException($"--log must be text or json, not '{other}'."),
        };
}
