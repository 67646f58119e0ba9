using DynRd.Statistics;

namespace DynRd.Sql.Preparation;

internal sealed record CovariateColumn(string Name, bool IsFactor);

/// <summary>The input's columns that the options name, as the input spells them.</summary>
/// <param name="Unit">Empty when each row is its own unit, and then there is no period either.</param>
/// <param name="Period">The period.</param>
/// <param name="Running">The running variable.</param>
/// <param name="Outcome">The outcome.</param>
/// <param name="Treatment">The treatment taken.</param>
/// <param name="Cutoff">The cutoff.</param>
/// <param name="By">The subgroup.</param>
/// <param name="Covariates">The covariates, factors included.</param>
internal sealed record PanelColumns(
    string[] Unit,
    string? Period,
    string Running,
    string Outcome,
    string? Treatment,
    string? Cutoff,
    string? By,
    CovariateColumn[] Covariates
)
{
    /// <summary>The columns that the options ask for, before they are matched with an input's.</summary>
    public static PanelColumns Wanted(EstimateOptions options) =>
        new(
            options.Unit.Count > 0 ? [.. options.Unit] : ["unit"],
            options.Period ?? "period",
            options.Running ?? "running",
            options.Outcome ?? "outcome",
            options.Treatment,
            options.CutoffColumn,
            options.By,
            [
                .. options.Factors.Select(name => new CovariateColumn(name, true)),
                .. options.Covariates.Select(name => new CovariateColumn(name, false)),
            ]
        );

    /// <exception cref="DynRdException">Any is missing; all such are named at once.</exception>
    public static PanelColumns Match(EstimateOptions options, string[] present, PanelInput input)
    {
        string? Find(string name) =>
            Array.Find(present, column => column == name)
            ?? Array.Find(present, column => column.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));
        var missing = new List<string>();
        string Need(string name, string option)
        {
            if (Find(name) is null)
                missing.Add($"'{name}' (for --{option})");
            return Find(name) ?? name;
        }

        string? Optional(string? name, string option) => name is null ? null : Need(name, option);

        PanelColumns wanted = Wanted(options);
        bool rowsAreUnits =
            options is { Unit: [], Period: null }
            && options.Methods.All(method => method == Method.Static)
            && Find("unit") is null
            && Find("period") is null;
        var matched = new PanelColumns(
            rowsAreUnits ? [] : [.. wanted.Unit.Select(name => Need(name, "unit"))],
            rowsAreUnits ? null : Optional(wanted.Period, "period"),
            Need(wanted.Running, "running"),
            Need(wanted.Outcome, "outcome"),
            Optional(wanted.Treatment, "treatment"),
            Optional(wanted.Cutoff, "cutoff"),
            Optional(wanted.By, "by"),
            [
                .. wanted
                    .Covariates.Select(c => c with { Name = Need(c.Name, c.IsFactor ? "factors" : "covariates") })
                    .DistinctBy(c => c.Name),
            ]
        );
        return missing.Count == 0
            ? matched
            : throw new DynRdException(
                $"There is no column {string.Join(" or ", missing)} in {input.Name}. Name one of its columns: {string.Join(", ", input.AllColumns ?? present)}."
            );
    }

    /// <summary>Every column, in the order in which rows are read.</summary>
    public string[] All() =>
        [
            .. Unit,
            .. new[] { Period, Running, Outcome, Treatment, Cutoff, By }.OfType<string>(),
            .. Covariates.Select(c => c.Name),
        ];
}
