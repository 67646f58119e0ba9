using System.Globalization;
using DynRd.Statistics;

namespace DynRd.Pipeline.Panels;

/// <summary>One option of a panel. <paramref name="Value"/> names its value in help, and is null for a switch.</summary>
internal sealed record PanelOption(
    string Key,
    string? Value,
    string Help,
    Func<PanelOptions, string, PanelOptions> Set
);

/// <summary>Reads a panel's options from text, keeping every fault so that all can be reported together.</summary>
internal sealed class PanelOptionsBuilder
{
    public const string NameKey = "name";

    private const string Periods = "year, quarter, month, week, day, a multiple such as 6month, 2h or 5min, or visit";

    private static readonly string[] Required = [NameKey, "running_code", "outcome_code", "every"];

    private readonly List<OptionError> errors = [];
    private readonly HashSet<string> given = [];

    public static IReadOnlyList<PanelOption> All { get; } =
    [
        new(NameKey, "table", "The table to make. One that an earlier panel made is replaced.", (o, v) =>
            o with
            {
                Name = TableName(v),
            }
        ),
        new(
            "running_code",
            "codes",
            "The code of the reading that the rule looks at, or several for one quantity. Required.",
            (o, v) => o with { RunningCodes = Codes(v) }
        ),
        new("outcome_code", "codes", "The code of the outcome, or several for one quantity. Required.", (o, v) =>
            o with
            {
                OutcomeCodes = Codes(v),
            }
        ),
        new("every", "length", $"The period: {Periods}. Required.", (o, v) => o with { Every = Period(v) }),
        new("outcome_lead", "periods", "Take each row's outcome from this many periods later. Default: 0.", (o, v) =>
            o with
            {
                OutcomeLead = Lead(v),
            }
        ),
        new(
            "treatment_code",
            "codes",
            "Add a treatment column: 1 in a period in which one of these starts, else 0.",
            (o, v) => o with { TreatmentCodes = Codes(v) }
        ),
        new(
            "pick",
            "name",
            "Which of a period's readings to use: first, last, mean, min or max. Default: first.",
            (o, v) => o with { Pick = Choice<Pick>(v) }
        ),
        new(
            "running_unit",
            "unit",
            "Convert running values to this unit, such as mg/dL. Default: the commonest.",
            (o, v) => o with { RunningUnit = Filled(v) }
        ),
        new("outcome_unit", "unit", "Convert outcomes to this unit. Default: the commonest.", (o, v) =>
            o with
            {
                OutcomeUnit = Filled(v),
            }
        ),
        new(
            "drop_unconvertible",
            null,
            "Leave out readings whose unit cannot be converted, instead of stopping.",
            (o, v) =>
                o with
                {
                    DropUnconvertible = bool.TryParse(v, out bool on)
                        ? on
                        : throw new FormatException("must be true or false."),
                }
        ),
        new(
            "censored",
            "name",
            "A reading such as <5 counts as its limit, or is left out: limit or drop. Default: limit.",
            (o, v) => o with { Censored = Choice<Censored>(v) }
        ),
        new(
            "start",
            "name",
            "A trajectory starts at the first reading of either code, or the first running value: any or running. Default: any.",
            (o, v) => o with { Start = Choice<Start>(v) }
        ),
    ];

    public PanelOptions Options { get; private set; } = new();

    public IReadOnlyList<OptionError> Errors =>
        [.. errors, .. Required.Where(key => !given.Contains(key)).Select(key => new OptionError(key, "is required."))];

    /// <summary>Sets an option from text. Lists are separated by commas.</summary>
    public void Set(string key, string value)
    {
        if (All.FirstOrDefault(option => option.Key == key) is not { } known)
        {
            string[] keys = [.. All.Select(option => option.Key)];
            string remedy = Names.Suggestion(key, keys) is [_, ..] near
                ? near
                : $" The options are {string.Join(", ", keys)}.";
            Refuse(key, "is not an option of a panel." + remedy);
            return;
        }

        given.Add(key);
        try
        {
            Options = known.Set(Options, value);
        }
        catch (FormatException fault)
        {
            Refuse(key, fault.Message);
        }
    }

    public void Set(string key, IReadOnlyList<string> values) => Set(key, string.Join(',', values));

    public void Refuse(string key, string message)
    {
        given.Add(key);
        errors.Add(new(key, message));
    }

    /// <exception cref="OptionsException">Any option is wrong.</exception>
    public PanelOptions Build() =>
        Errors is [_, ..] all ? throw new OptionsException([.. all.Select(error => error.ToString())]) : Options;

    private static string Filled(string text) =>
        text.Trim() is [_, ..] filled ? filled : throw new FormatException("cannot be empty.");

    private static string[] Codes(string text) => Array.ConvertAll(text.Split(','), Filled);

    private static string TableName(string text) =>
        Filled(text).ToLowerInvariant() is var name
        && (
            name is "readings" or "treatments"
            || name.StartsWith("dynrd_", StringComparison.Ordinal)
            || name.StartsWith("sqlite_", StringComparison.Ordinal)
        )
            ? throw new FormatException(
                "cannot be readings or treatments, or start with dynrd_ or sqlite_: choose another."
            )
            : Filled(text);

    private static PeriodLength Period(string text) =>
        PeriodLength.Parse(text) is { Kind: not PeriodKind.Number } length
            ? length
            : throw new FormatException($"must be {Periods}, not '{text}'.");

    private static int Lead(string text) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int lead) && lead >= 0
            ? lead
            : throw new FormatException($"must be a whole number of periods, 0 or more, not '{text}'.");

    private static T Choice<T>(string text)
        where T : struct, Enum =>
        Names.Find<T>(text)
        ?? throw new FormatException($"must be one of {string.Join(", ", Names.All<T>())}, not '{text}'.");
}
