using DynRd.Statistics.Bandwidths;
using DynRd.Statistics.Fitting;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Estimation;

/// <summary>An estimate with the fit behind it and what to know about it.</summary>
internal sealed record Finding(Estimate Estimate, Fit Fit, IReadOnlyList<Note> Warnings);

/// <summary>The four methods on one panel under one set of options. What does not depend on the method or on γ is computed once.</summary>
internal sealed class Estimator
{
    private readonly IPanelSource firstRows;
    private readonly Surveys allSurveys,
        firstSurveys;
    private readonly Dictionary<Request, Finding> found = [];

    public Estimator(IPanelSource source, EstimateOptions options)
    {
        (Source, Options, firstRows) = (source, options, Sample.FirstRows(source));
        (allSurveys, firstSurveys) = (new(source), new(firstRows));
    }

    public IPanelSource Source { get; }

    public EstimateOptions Options { get; }

    /// <exception cref="DynRdException">The panel cannot give this estimate.</exception>
    public Estimate Estimate(Method method, double? gamma) => Find(method, gamma).Estimate;

    /// <summary>An estimate for comparison, which is simply absent where the rows cannot give it.</summary>
    public Estimate? TryEstimate(Method method, double? gamma, double? bandwidth = null)
    {
        try
        {
            return Find(method, gamma, bandwidth).Estimate;
        }
        catch (FitException)
        {
            return null;
        }
    }

    /// <summary>Estimates at the given bandwidth, or else at the options'. The static method ignores γ.</summary>
    public Finding Find(Method method, double? gamma, double? bandwidth = null)
    {
        gamma = method == Method.Static ? null : gamma ?? throw new ArgumentNullException(nameof(gamma));
        var request = new Request(method, gamma, bandwidth);
        if (!found.TryGetValue(request, out Finding? finding))
            found[request] = finding = Compute(method, gamma, bandwidth);
        return finding;
    }

    /// <summary>The naive method's design, on blocks that still hold each unit's other rows.</summary>
    public Design WithWholeTrajectories(Design naive) =>
        naive with
        {
            Sample = naive.Sample with { Source = Sample.FirstRowsInPlace(Source) },
        };

    private Finding Compute(Method method, double? gamma, double? bandwidth)
    {
        Design design = DesignOf(method == Method.Recursive ? Method.Naive : method, gamma);
        design.Sample.WeightedRows.RequireBothSides();
        bandwidth ??= Options.Bandwidth;
        Windows? windows = bandwidth is null ? new(design.Sample, design.Kernel) : null;
        double h = windows is null ? bandwidth.GetValueOrDefault() : Choose(method, design, windows);
        design = design.At(h);
        if (method == Method.Recursive)
            design = WithWholeTrajectories(design);

        Fit FitOf(Design each) => method == Method.Recursive ? Recursion.Fit(each, gamma!.Value) : new(each);
        Fit fit = FitOf(
            method == Method.Dynamic ? design with { DensityWidth = DensityWidth(design.Sample, h) } : design
        );
        Jumps jumps = fit.Jumps();
        Jumps? robust = Options.Interval == Interval.Robust ? FitOf(design with { IsQuadratic = true }).Jumps() : null;
        (double Value, double StdError)? PerCutoffUnit(int response) =>
            method == Method.Dynamic ? fit.Variances.TimesDensity(response) : null;

        Estimate estimate = new Estimate
        {
            Method = method,
            Gamma = gamma,
            Effect = jumps.Effect,
            StdError = jumps.StdError,
            Level = Options.Level,
            Bandwidth = h,
            Kernel = Options.Kernel,
            Vcov = Options.Vcov,
            OutcomeJump = jumps.Outcome,
            TreatmentJump = jumps.Treatment,
            OutcomeVariance = jumps.OutcomeVariance,
            TreatmentVariance = jumps.TreatmentVariance,
            JumpCovariance = jumps.Covariance,
            Units = Source.Shape.Units,
            Rows = Source.Shape.Rows,
            UnitsInWindow = fit.Units,
            RowsInWindow = fit.Rows,
            RobustEstimate = robust?.Effect,
            RobustStdError = robust?.StdError,
            OutcomePerCutoffUnit = PerCutoffUnit(0)?.Value,
            OutcomePerCutoffUnitStdError = PerCutoffUnit(0)?.StdError,
            TreatmentsPerCutoffUnit = PerCutoffUnit(1)?.Value,
            TreatmentsPerCutoffUnitStdError = PerCutoffUnit(1)?.StdError,
        }.WithInterval(Options.Interval);
        if (method == Method.Dynamic && Options.Cost is { } cost)
            estimate = estimate.WithDecision(cost, Options.Rule);
        return new(estimate, fit, [.. windows?.Warnings() ?? [], .. FitWarnings.Of(fit, jumps)]);
    }

    // The density needs a window of its own: a wide bandwidth suits a straight outcome, but would flatten a curved density.
    private static double DensityWidth(Sample sample, double bandwidth) =>
        Math.Min(
            bandwidth,
            Math.Max(
                sample.AllRows.Silverman(sample.Source.Shape.Units),
                sample.WeightedRows.DistanceHolding(Windows.DistinctValues)
            )
        );

    private Design DesignOf(Method method, double? gamma) =>
        new(
            gamma is not { } discount ? Sample.Static(Source, allSurveys, !Options.NoPeriodEffects)
                : method == Method.Dynamic ? Sample.Dynamic(Source, allSurveys, discount, !Options.NoPeriodEffects)
                : Sample.Naive(firstRows, firstSurveys, discount),
            0,
            0,
            Options.Kernel,
            Options.Vcov
        );

    private double Choose(Method method, Design design, Windows windows)
    {
        var sharp = new SharpRule(design.Sample, design.Kernel, Options.BandwidthRule, windows);
        return method switch
        {
            Method.Static => sharp.Choose(),
            Method.Dynamic => DynamicRule.Choose(design, sharp.Choose(), Options.BandwidthRule, windows),
            _ => sharp.Choose(effect: new Fit(design.At(sharp.Choose())).Ratio()),
        };
    }
}
