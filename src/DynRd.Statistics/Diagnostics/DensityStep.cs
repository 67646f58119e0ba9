using DynRd.Statistics.Numerics;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Diagnostics;

/// <summary>
/// A Poisson regression of a histogram's counts on a step at the cutoff, a kink there and a cubic, with triangular
/// weights, by iteratively reweighted least squares.
/// </summary>
internal sealed class DensityStep
{
    private const int StepRegressor = 0;
    private const int MostIterations = 50;
    private const double Converged = 1e-10;

    private readonly double[] counts;
    private readonly FittedBin[] bins;

    /// <param name="counts">The histogram.</param>
    /// <param name="fitted">The bins to fit.</param>
    /// <param name="firstTreated">The first bin on the treated side.</param>
    /// <param name="reach">How many bins from the cutoff the weights fall to zero.</param>
    public DensityStep(double[] counts, int[] fitted, int firstTreated, int reach)
    {
        this.counts = counts;
        bins = Array.ConvertAll(fitted, bin => new FittedBin(bin, (bin - firstTreated + 0.5) / reach));

        // The first guess is the counts themselves, kept off zero.
        double mean = fitted.Average(bin => counts[bin]);
        Expected = Array.ConvertAll(counts, count => count + mean / 10);
        Influences = new double[counts.Length];

        double previous = double.NaN;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double step = Improve();
            if (Math.Abs(step - previous) < Converged)
            {
                LogRatio = step;
                return;
            }

            previous = step;
        }
    }

    /// <summary>The step in the log density; NaN if the fit did not converge.</summary>
    public double LogRatio { get; } = double.NaN;

    /// <summary>Each bin's fitted count.</summary>
    public double[] Expected { get; }

    /// <summary>How much one more row in each bin moves the step.</summary>
    public double[] Influences { get; }

    private double Improve()
    {
        double Information(int a, int b) =>
            bins.Sum(bin => bin.Weight * (Expected[bin.Number] * bin.Regressors[a] * bin.Regressors[b]));

        // μ times the working response, log μ + (count − μ)/μ
        double Working(int bin) => Expected[bin] * (Math.Log(Expected[bin]) - 1) + counts[bin];
        double Score(int a) => bins.Sum(bin => bin.Weight * (bin.Regressors[a] * Working(bin.Number)));

        var equations = new NormalEquations(bins[0].Regressors.Length, Information, a => Information(a, a));
        double[] sensitivity = equations.InverseRow(StepRegressor);
        double[] coefficients = equations.Solve(Score);
        foreach (FittedBin bin in bins)
        {
            Expected[bin.Number] = Math.Exp(Vectors.Dot(bin.Regressors, coefficients));
            Influences[bin.Number] = bin.Weight * Vectors.Dot(bin.Regressors, sensitivity);
        }

        return coefficients[StepRegressor];
    }

    /// <summary>A bin whose middle lies at u, from −1 to 1.</summary>
    private sealed class FittedBin(int number, double u)
    {
        public int Number => number;

        public double Weight { get; } = 1 - Math.Abs(u);

        public double[] Regressors { get; } = [u > 0 ? 1 : 0, 1, u, Math.Max(u, 0), u * u, u * u * u];
    }
}
