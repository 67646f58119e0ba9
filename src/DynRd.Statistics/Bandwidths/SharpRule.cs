using DynRd.Statistics.Fitting;

namespace DynRd.Statistics.Bandwidths;

/// <summary>The bandwidth of Imbens and Kalyanaraman (2012) for a sharp design, on unweighted rows.</summary>
internal sealed class SharpRule(Sample sample, Kernel kernel, BandwidthRule rule, Windows windows)
{
    /// <summary>h₂ = (7200 σ² / (f m₃² n))^(1/7). The paper's form rounds the constant and floors m₃².</summary>
    public static double CurvatureWindow(
        BandwidthRule rule,
        double variance,
        double density,
        double thirdDerivative,
        double n
    )
    {
        double squared = thirdDerivative * thirdDerivative;
        return rule == BandwidthRule.Paper
            ? 3.56 * Math.Pow(variance / (density * Math.Max(squared, 0.01) * n), 1.0 / 7)
            : Math.Pow(7200 * variance / (density * squared * n), 1.0 / 7);
    }

    /// <summary>The bandwidth for y = Γʸ − effect × Γᴬ.</summary>
    public double Choose(double effect = 0)
    {
        Survey survey = sample.AllRows;
        bool paper = rule == BandwidthRule.Paper;
        double h1 = windows.Silverman(survey.Rows);
        double[] cubicReach = paper ? sample.Surveys.Medians : [double.MaxValue, double.MaxValue];
        PowerSums[] first = PilotSum.Of(
            sample,
            effect,
            weighted: false,
            (0, h1, h1),
            (3, cubicReach[0], cubicReach[1])
        );

        double near = first[0].Weight + first[1].Weight,
            density = near / (2 * survey.Rows * h1);
        double thirdDerivative = first[2].Cubic(first[3]).ThirdDerivative;
        double Variance(int side) =>
            paper
                ? (first[0].SquaredDeviations + first[1].SquaredDeviations) / near
                : first[side].SquaredDeviations / (first[side].Weight - 1);
        double Window(int side) =>
            windows.Unweighted(
                CurvatureWindow(rule, Variance(side), density, thirdDerivative, survey.RowsOn(side)),
                side
            );

        // r = 2160 σ² / (n₂ h₂⁴)
        PowerSums[] second = PilotSum.Of(sample, effect, weighted: false, (2, Window(0), Window(1)));
        double Regulariser(int side) => 2160 * Variance(side) / (second[side].Weight * Math.Pow(Window(side), 4));

        // h = C ((σ²₊ + σ²₋) / (N f ((m₂₊ − m₂₋)² + r₊ + r₋)))^⅕
        double curvature = Math.Pow(second[1].Curvature() - second[0].Curvature(), 2) + Regulariser(0) + Regulariser(1);
        double constant = kernel switch
        {
            Kernel.Triangular => 480,
            Kernel.Uniform => 144,
            _ => 284160.0 / 847,
        };
        return windows.BothSides(
            Math.Pow(constant * (Variance(0) + Variance(1)) / (survey.Rows * density * curvature), 0.2)
        );
    }
}
