using DynRd.Statistics.Diagnostics;
using DynRd.Statistics.Estimation;
using DynRd.Statistics.Fitting;

namespace DynRd.Statistics.Exhibition;

/// <summary>Computes what a report draws.</summary>
internal static class Exhibitor
{
    private const int MostLags = 48,
        DensityBinsPerSide = 20;

    /// <summary>The discount factors to plot: the user's, and if those are few, ones that look half and twice as far ahead as the first.</summary>
    public static double[] Gammas(EstimateOptions options)
    {
        if (options.Gamma is not [double first, ..] || options.Methods.All(method => method == Method.Static))
            return [];
        double[] around =
            first == 1 ? [0.8, 0.9]
            : first == 0 ? [0.5, 0.8]
            : [first > 0.5 ? 2 * first - 1 : first / 2, (1 + first) / 2];
        return
        [
            .. options
                .Gamma.Concat(options.Gamma.Count < 3 ? around.Select(gamma => Math.Round(gamma, 10)) : [])
                .Distinct()
                .Order(),
        ];
    }

    public static Exhibits Of(Estimator estimator, Finding lead)
    {
        (Estimate estimate, Design design, EstimateOptions options) = (
            lead.Estimate,
            lead.Fit.Design,
            estimator.Options
        );
        if (estimate is { Method: Method.Dynamic, Gamma: { } gamma, Lags: [] })
        {
            estimate = estimate with
            {
                Lags = Lags.Of(design, (int)Math.Clamp(3 / (1 - gamma), 12, MostLags), gamma, options.Level),
            };
        }

        JumpBinSum bins = design.Sample.Sum(() => new JumpBinSum(lead.Fit));
        double? shared = estimate.Gamma ?? (options.Gamma.Count > 0 ? options.Gamma[0] : null);
        IEnumerable<Method> methods = Enum.GetValues<Method>()
            .Where(method => method == Method.Static || shared is not null);
        return new(
            estimate,
            [.. bins.Bins()],
            bins.Lines(0),
            bins.Lines(1),
            Density(design.Sample, estimate.Bandwidth),
            ByGamma:
            [
                .. (estimate.Gamma is null ? [] : Gammas(options))
                    .Select(g => estimator.TryEstimate(estimate.Method, g))
                    .OfType<Estimate>(),
            ],
            ByBandwidth: Sensitivity.Curve(estimator, estimate),
            ByMethod: [.. methods.Select(method => estimator.TryEstimate(method, shared)).OfType<Estimate>()]
        );
    }

    private static List<DensityBin> Density(Sample sample, double bandwidth)
    {
        Survey survey = sample.WeightedRows;
        double reach = Math.Min(2 * bandwidth, survey.Farthest),
            total = survey.WeightOn(0, sample.Weights) + survey.WeightOn(1, sample.Weights);
        Bins bins = Bins.Near(reach / DensityBinsPerSide, survey, 0);
        bins = bins with { PerSide = (int)Math.Ceiling(reach / bins.Width) };
        Histogram histogram = sample.Sum(() => new Histogram(bins, sample.Weights));
        return
        [
            .. histogram.Counts.Select(
                (count, bin) =>
                    new DensityBin(
                        bins.Start(bin),
                        bins.Start(bin + 1),
                        count / (total * bins.Width),
                        histogram.Units[bin]
                    )
            ),
        ];
    }
}
