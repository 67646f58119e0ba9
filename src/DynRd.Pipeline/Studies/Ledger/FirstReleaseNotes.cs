using System.Globalization;
using System.Text.RegularExpressions;
using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Ledger;

/// <summary>
/// Mends the notes that version 1.0.0 stored, which have no summary and name flags. A study repeats those of a load
/// until its files change; the others are made afresh by each build.
/// </summary>
internal static partial class FirstReleaseNotes
{
    private const string UnknownSummary =
        "An earlier version left a note on loading, which the results in JSON give in full.";

    public static string SummaryOf(string code) => NoteCatalogue.FindOnLoading(code)?.Summary ?? UnknownSummary;

    /// <summary>The message with a study's keys in place of the flags of <c>dynrd load</c>.</summary>
    public static string WithKeys(string message) => FlagAndValue().Replace(message, AsKey);

    private static string AsKey(Match flag)
    {
        string key = flag.Groups["name"].Value.Replace('-', '_');
        string value = flag.Groups["value"].Value;
        OptionSpec<ReadOptions>? option = ReadOptionTable.All.Find(key);
        if (option is null && key is not ("key" or "table" or "as"))
            return flag.Value;
        if (option is SwitchOption<ReadOptions>)
            return Advice.Switch(key).Message.Study;
        if (value == "")
            return Advice.Option(key).Message.Study;
        if (long.TryParse(value, CultureInfo.InvariantCulture, out long line))
            return Advice.Option(key, line).Message.Study;
        return Advice.Option(key, value).Message.Study;
    }

    // These are all the values that its notes on loading put after a flag.
    [GeneratedRegex(@"(?<=[ (])--(?<name>[a-z-]+)( (?<value>[0-9]+|end|dmy|mdy|ymd|excel|point|comma)\b)?")]
    private static partial Regex FlagAndValue();
}
