using DynRd.Statistics.Diagnostics;
using DynRd.Statistics.Estimation;
using DynRd.Statistics.Exhibition;
using DynRd.Statistics.Fitting;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics;

/// <summary>Runs everything that a set of options asks for on one panel.</summary>
internal sealed class Analysis
{
    private readonly EstimateOptions options;
    private readonly Estimator whole;
    private readonly List<SubgroupEstimator> subgroups;
    private readonly List<Estimate> estimates = [];
    private readonly List<Diagnostic> diagnostics = [];
    private readonly List<SubgroupTest> tests = [];
    private readonly List<LabelledWarning> warnings = [];

    private Analysis(IPanelSource source, EstimateOptions options) =>
        (this.options, whole, subgroups) = (options, new(source, options), Subgroups.Of(source, options));

    /// <summary>The method that is checked and drawn.</summary>
    private Method Leading => options.Methods.Contains(Method.Dynamic) ? Method.Dynamic : options.Methods[0];

    /// <summary>The discount factors whose future sums a run will ask for, so that a source can compute them together.</summary>
    public static double[] GammasNeeded(EstimateOptions options, bool exhibits) =>
        exhibits ? Exhibitor.Gammas(options)
        : options.Methods.All(method => method == Method.Static) ? []
        : [.. options.Gamma.Distinct()];

    /// <exception cref="DynRdException">The panel cannot give one of the estimates for all units together.</exception>
    public static AnalysisResult Run(
        IPanelSource source,
        EstimateOptions options,
        bool exhibits = false,
        Host host = Host.DotNet
    ) => new Analysis(source, options).Run(exhibits, host);

    /// <summary>"dynamic, gamma 0.8": how messages tell estimates apart.</summary>
    public static string Label(Method method, double? gamma, string? subgroup = null) =>
        method.Name()
        + (gamma is { } value ? $", gamma {Wording.Exact(value)}" : "")
        + (subgroup is null ? "" : $", subgroup {subgroup}");

    private AnalysisResult Run(bool exhibits, Host host)
    {
        List<Request> wanted = Request.In(options);

        // A source may hold one γ's sums at a time, so the work goes γ by γ and is put in order afterwards.
        foreach (
            (Method method, double? gamma, _) in wanted.GroupBy(each => $"{each.Gamma}").SelectMany(group => group)
        )
        {
            try
            {
                Add(method, gamma);
            }
            catch (FitException fault) when (wanted.Count > 1)
            {
                throw new FitException($"For {Label(method, gamma)}: {fault.Message}");
            }
        }

        return new()
        {
            Estimates =
            [
                .. wanted.SelectMany(each =>
                    estimates.FindAll(estimate => each == new Request(estimate.Method, estimate.Gamma))
                ),
            ],
            Diagnostics = diagnostics,
            SubgroupTests = tests,
            Notes = MergedWarnings(),
            Host = host,
            RowsRead = whole.Source.Shape.Rows,
            Exhibits = exhibits
                ? Exhibitor.Of(whole, Drawable(Leading, wanted.First(each => each.Method == Leading).Gamma))
                : null,
        };
    }

    private void Add(Method method, double? gamma)
    {
        Finding finding = whole.Find(method, gamma);
        Record(finding, null);
        if (method == Leading)
        {
            Finding checkable = Drawable(method, gamma);
            var balance = new Balance(checkable.Fit.Design);
            warnings.AddRange(balance.Warnings().Select(warning => new LabelledWarning(Label(method, gamma), warning)));
            if (options.Diagnostics || options.Strict || options.Thresholds.Count > 0)
                diagnostics.AddRange(new Checks(whole, checkable).RunAll(balance));
        }

        int first = estimates.Count;
        foreach ((string name, Estimator estimator) in subgroups)
        {
            try
            {
                Record(estimator.Find(method, gamma), name);
            }
            catch (FitException fault)
            {
                warnings.Add(
                    new(
                        Label(method, gamma, name),
                        new(
                            "subgroup-not-estimated",
                            $"It has no estimate and is left out of the test. {fault.Message}"
                        )
                    )
                );
            }
        }

        if (subgroups.Count > 0 && Subgroups.Test(estimates[first..]) is { } test)
            tests.Add(test);
    }

    /// <summary>The recursive method has no single pair of jumps to check or draw, so the naive method, on the same rows, stands in.</summary>
    private Finding Drawable(Method method, double? gamma)
    {
        Finding finding = whole.Find(method == Method.Recursive ? Method.Naive : method, gamma);
        return finding with
        {
            Estimate = estimates.Find(e => (e.Method, e.Gamma) == (finding.Estimate.Method, gamma)) ?? finding.Estimate,
        };
    }

    private void Record(Finding finding, string? subgroup)
    {
        Estimate estimate = finding.Estimate with { Subgroup = subgroup };
        if (estimate is { Method: Method.Dynamic, Gamma: { } gamma } && options.Lags is { } lags)
            estimate = estimate with { Lags = Lags.Of(finding.Fit.Design, lags, gamma, options.Level) };
        estimates.Add(estimate);
        warnings.AddRange(
            finding.Warnings.Select(warning => new LabelledWarning(
                Label(estimate.Method, estimate.Gamma, subgroup),
                warning
            ))
        );
    }

    /// <summary>Each distinct warning once, naming its estimates unless it is true of all.</summary>
    private List<Note> MergedWarnings() =>
        [
            .. warnings
                .GroupBy(each => each.Note, each => each.Label)
                .Select(labels =>
                    labels.Count() == estimates.Count && labels.Key.Code != "subgroup-not-estimated"
                        ? labels.Key
                        : labels.Key with
                        {
                            Message = $"For {string.Join("; ", labels)}: {labels.Key.Message}",
                        }
                ),
        ];

    private sealed record LabelledWarning(string Label, Note Note);
}
