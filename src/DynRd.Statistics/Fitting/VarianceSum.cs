using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Fitting;

/// <summary>The second pass of a fit: sums over units of products of their influences.</summary>
internal sealed class VarianceSum(Fit fit) : IPanelSum<VarianceSum>
{
    private readonly Window window = new(fit.Design);
    private readonly Influence influence = fit.NewInfluence();
    private readonly int responses = fit.Design.Responses.Count;

    // Σψ² for each response, then Σψ₀ψ₁, then with f a unit's mass at the cutoff: Σf, Σf², Σfψ₀, Σfψ₁.
    private readonly double[] sums = new double[fit.Design.Responses.Count + 5];
    private double[] masses = [];

    /// <summary>The covariance of the first two responses' coefficients.</summary>
    public double Covariance => sums[responses];

    /// <summary>The clustered variance of a response's coefficient.</summary>
    public double this[int response] => sums[response];

    /// <summary>F × a response's jump, with its standard error by the delta method. F is the mean of f over all units.</summary>
    public (double Value, double StdError) TimesDensity(int response)
    {
        double units = fit.Design.Sample.Source.Shape.Units,
            jump = fit.Coefficient(response),
            density = sums[responses + 1] / units;
        double densityVariance = (sums[responses + 2] / units - density * density) / units;
        double variance =
            density * density * sums[response]
            + jump * jump * densityVariance
            + 2 * density * jump * sums[responses + 3 + response] / units;
        return (density * jump, Math.Sqrt(Math.Max(variance, 0)));
    }

    public void Add(PanelBlock block)
    {
        WindowRows rows = window.Fill(block);
        influence.Compute(rows);
        double[][] psi = influence.Values;
        for (int response = 0; response < responses; response++)
            sums[response] += Vectors.Dot(psi[response].AsSpan(0, rows.Units), psi[response]);
        if (responses > 1)
            sums[responses] += Vectors.Dot(psi[0].AsSpan(0, rows.Units), psi[1]);
        if (fit.Design.DensityWidth is { } width)
            AddDensity(block, width);
    }

    public void Merge(VarianceSum other) => Vectors.AddScaled(sums, 1, other.sums);

    // f = Σₜ γᵗ max(1 − |x|/b, 0) / b
    private void AddDensity(PanelBlock block, double width)
    {
        Span<double> mass = Buffers.Take(ref masses, window.Rows.Units);
        ReadOnlySpan<int> rows = window.BlockRows;
        (double[] weights, int[] start, double shrink) = (fit.Design.Sample.Weights, window.Rows.UnitStart, 1 / width);
        double total = 0;
        for (int unit = 0, i = 0; unit < mass.Length; unit++)
        {
            double sum = 0;
            for (; i < start[unit + 1]; i++)
            {
                sum +=
                    weights[block.Period[rows[i]]]
                    * double.MaxNative(1 - Math.Abs(block.Distance[rows[i]]) * shrink, 0);
            }

            total += mass[unit] = sum * shrink;
        }

        sums[responses + 1] += total;
        sums[responses + 2] += Vectors.Dot(mass, mass);
        sums[responses + 3] += Vectors.Dot(mass, influence.Values[0]);
        sums[responses + 4] += Vectors.Dot(mass, influence.Values[1]);
    }
}
