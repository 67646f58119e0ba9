using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Panels.Codes;
using DynRd.Pipeline.Panels.Units;
using DynRd.Statistics;
using static DynRd.Statistics.OptionText;

namespace DynRd.Pipeline.Panels;

/// <summary>Every option of a panel, for the command line and study files.</summary>
internal static class PanelOptionTable
{
    public const string NameKey = "name";

    private const string PeriodForms =
        "year, quarter, month, week, day, a multiple such as 6month, 2h or 5min, or visit";

    public static OptionTable<PanelOptions> All { get; } =
        new()
        {
            Defaults = new PanelOptions(),
            Specs = [.. Declare(), .. CohortOptionTable.Specs],
            Check = options => [.. FindMissing(options), .. CohortOptionTable.FindConflicts(options)],
        };

    private static OptionSpec<PanelOptions>[] Declare() =>
        [
            new ValueOption<PanelOptions>(NameKey, "table")
            {
                Help = "The table to make. One that an earlier panel made is replaced.",
                Set = (options, text) => options with { Name = ReadTableName(text) },
            },
            new ListOption<PanelOptions>("running_code", "codes")
            {
                Help = "The code of the reading that the rule looks at, or several for one quantity. Required.",
                Set = (options, codes) => options with { RunningCodes = CodeSet.Parse(codes, options.CodeFiles) },
            },
            new ListOption<PanelOptions>("outcome_code", "codes")
            {
                Help =
                    "The code of the outcome, or several for one quantity. Required, unless the outcome is an event.",
                Set = (options, codes) => options with { OutcomeCodes = CodeSet.Parse(codes, options.CodeFiles) },
            },
            new ValueOption<PanelOptions>("every", "length")
            {
                Help = $"The period: {PeriodForms}. Required.",
                Set = (options, text) => options with { Every = ReadPeriod(text) },
            },
            new ValueOption<PanelOptions>("outcome_lead", "periods")
            {
                Help = "Take each row's outcome from this many periods later. Default: 0.",
                Set = (options, text) => options with { OutcomeLead = ReadLead(text) },
            },
            new ListOption<PanelOptions>("treatment_code", "codes")
            {
                Help = "Add a treatment column: 1 in a period in which one of these starts, else 0.",
                Set = (options, codes) => options with { TreatmentCodes = CodeSet.Parse(codes, options.CodeFiles) },
            },
            new ValueOption<PanelOptions>("pick", "name")
            {
                Help = "Which of a period's readings to use: first, last, mean, min or max. Default: first.",
                Set = (options, name) => options with { Pick = Named<Pick>(name) },
            },
            new ValueOption<PanelOptions>("running_unit", "unit")
            {
                Help = "Convert running values to this unit, such as mg/dL. Default: the commonest.",
                Set = (options, unit) => options with { RunningUnit = NotEmpty(unit) },
            },
            new ValueOption<PanelOptions>("outcome_unit", "unit")
            {
                Help = "Convert outcomes to this unit. Default: the commonest.",
                Set = (options, unit) => options with { OutcomeUnit = NotEmpty(unit) },
            },
            new ListOption<PanelOptions>("running_cutoff", "values")
            {
                Help = "Add a column cutoff, from the cutoff in each unit reported, such as '6.0 %,42 mmol/mol'.",
                Set = (options, texts) => options with { RunningCutoffs = UnitCutoffs.Parse(texts) },
            },
            new ListOption<PanelOptions>("running_range", "low,high")
            {
                Help = "Leave out running readings below or above these values, in the panel's unit.",
                Set = (options, ends) => options with { RunningRange = ValueRange.Parse(ends) },
            },
            new ListOption<PanelOptions>("outcome_range", "low,high")
            {
                Help = "Leave out outcome readings below or above these values, in the panel's unit.",
                Set = (options, ends) => options with { OutcomeRange = ValueRange.Parse(ends) },
            },
            new SwitchOption<PanelOptions>("drop_unconvertible")
            {
                Help = "Leave out readings whose unit cannot be converted, instead of stopping.",
                Set = (options, isOn) => options with { DropUnconvertible = isOn },
            },
            new ValueOption<PanelOptions>("censored", "name")
            {
                Help = "A reading such as <5 counts as its limit, or is left out: limit or drop. Default: limit.",
                Set = (options, name) => options with { Censored = Named<Censored>(name) },
            },
            new ValueOption<PanelOptions>("start", "name")
            {
                Help =
                    "A trajectory starts at the first reading of either code, or the first running value: any "
                    + "or running. Default: any.",
                Set = (options, name) => options with { Start = Named<Start>(name) },
            },
        ];

    private static IEnumerable<OptionError> FindMissing(PanelOptions options)
    {
        static OptionError Missing(string key) => new(key, "is required.");

        if (options.Name == "")
            yield return Missing(NameKey);
        if (options.RunningCodes.IsEmpty)
            yield return Missing("running_code");
        if (options.OutcomeCodes.IsEmpty && !options.HasEvent)
            yield return new OptionError("outcome_code", $"is required, or else {Advice.Option("outcome_event")}.");
        if (options.Every == default)
            yield return Missing("every");
    }

    private static string ReadTableName(string text)
    {
        string name = NotEmpty(text);
        bool isReserved =
            HealthTables.All.Contains(name, StringComparer.OrdinalIgnoreCase)
            || name.StartsWith("dynrd_", StringComparison.OrdinalIgnoreCase)
            || name.StartsWith("sqlite_", StringComparison.OrdinalIgnoreCase);
        if (isReserved)
        {
            throw new FormatException(
                $"cannot be {string.Join(" or ", HealthTables.All)}, or start with dynrd_ or sqlite_: choose another."
            );
        }

        return name;
    }

    private static PeriodLength ReadPeriod(string text)
    {
        if (PeriodLength.Parse(text) is { Kind: not PeriodKind.Number } length)
            return length;
        throw new FormatException($"must be {PeriodForms}, not '{text}'.");
    }

    private static int ReadLead(string text)
    {
        if (WholeNumberOrNull(text) is int lead and >= 0)
            return lead;
        throw new FormatException($"must be a whole number of periods, 0 or more, not '{text}'.");
    }
}
