using DynRd.Statistics.Fitting;

namespace DynRd.Statistics.Bandwidths;

/// <summary>Ghosh and Wager's bandwidth for the dynamic estimator: the sharp rule's steps, discounted and clustered.</summary>
internal static class DynamicRule
{
    public static double Choose(Design design, double pilotBandwidth, BandwidthRule rule, Windows windows)
    {
        Sample sample = design.Sample;
        long units = sample.Source.Shape.Units;
        Jumps pilot = new Fit(design.At(pilotBandwidth)).Jumps();

        double h1 = windows.Silverman(units);
        double[] medians = sample.Surveys.Medians,
            sideWeight = [sample.AllRows.WeightOn(0, sample.Weights), sample.AllRows.WeightOn(1, sample.Weights)];
        PowerSums[] sums = PilotSum.Of(sample, pilot.Effect, weighted: true, (0, h1, h1), (3, medians[0], medians[1]));
        double total = sideWeight[0] + sideWeight[1],
            density = (sums[0].Weight + sums[1].Weight) / (2 * h1 * total);
        (double thirdDerivative, double variance) = sums[2].Cubic(sums[3]);
        double Window(int side) =>
            windows.OneSide(
                SharpRule.CurvatureWindow(rule, variance, density, thirdDerivative, units * sideWeight[side] / total),
                side
            );

        // B is the jump in the second derivative of G = Γʸ − τΓᴬ, and R its clustered variance.
        var curve = new Fit(
            design with
            {
                Below = Window(0),
                Above = Window(1),
                IsQuadratic = true,
                Target = Design.CurvatureChange,
                Responses = new(1, (block, window) =>
                {
                    ReadOnlySpan<int> rows = window.BlockRows;
                    Span<double> g = window.Rows.Response(0);
                    for (int i = 0; i < g.Length; i++)
                        g[i] = block.FutureOutcome[rows[i]] - pilot.Effect * block.FutureTreatment[rows[i]];
                }),
            }
        );
        double curvature =
            Math.Pow(2 / (curve.Design.Scale * curve.Design.Scale), 2)
            * (Math.Pow(curve.Coefficient(0), 2) + 3 * curve.Variances[0]);

        // h = (V / (n ξ₁² (B² + 3R)))^⅕, where V / n = h_pilot (se jA)²
        double xi = design.Kernel switch
        {
            Kernel.Triangular => 1.0 / 10,
            Kernel.Uniform => 1.0 / 6,
            _ => 11.0 / 95,
        };
        return windows.BothSides(Math.Pow(pilotBandwidth * pilot.ResidualVariance / (xi * xi * curvature), 0.2));
    }
}
