using DynRd.Statistics.Fitting;
using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Estimation;

/// <summary>The recursive estimator of Cellini, Ferreira and Rothstein (2010).</summary>
internal static class Recursion
{
    /// <summary>
    /// A fit whose ratio is the recursive estimate τ = Σγᵐθₘ, and whose clustered error is the delta method's. Its denominator is
    /// a₀, and its numerator a₀(∇τ · the lagged values) + τA: τ is homogeneous of degree 0, so the first part has no jump.
    /// </summary>
    public static Fit Fit(Design design, double gamma)
    {
        double[] discounts =
        [
            .. Discounts.Weights(gamma, design.Sample.Source.Shape.Periods).TakeWhile(weight => weight > 0),
        ];
        int lags = discounts.Length;
        var lagged = new Fit(design with { Responses = Lags.UpTo(lags, gamma) });
        double[] a = [.. Enumerable.Range(0, lags).Select(m => lagged.Coefficient(2 * m + 1))];
        if (lagged.Solution.IsZero(a[0], 1))
            throw Fitting.Fit.NoTreatmentJump();

        // θₘ = (yₘ − Σₛ aₛ θₘ₋ₛ) / a₀; the same recursion run backwards on γᵐ gives ∂τ/∂yₘ.
        double[] theta = new double[lags],
            byOutcome = new double[lags];
        for (int m = 0; m < lags; m++)
        {
            double rest = lagged.Coefficient(2 * m);
            for (int s = 1; s <= m; s++)
                rest -= a[s] * theta[m - s];
            theta[m] = rest / a[0];
        }

        for (int m = lags - 1; m >= 0; m--)
            byOutcome[m] = (discounts[m] - Vectors.Dot(byOutcome.AsSpan(m + 1), a.AsSpan(1))) / a[0];
        double[] byTreatment = [.. Enumerable.Range(0, lags).Select(s => -Vectors.Dot(byOutcome.AsSpan(s), theta))];
        double effect = Vectors.Dot(discounts, theta);
        if (!double.IsFinite(effect))
        {
            throw new FitException(
                "The recursive method diverges on these trajectories. Use a smaller --gamma, or the dynamic method."
            );
        }

        return new(design with { Responses = new(2, (block, window) => window.ForEachRow(block, (i, row, _, last) =>
                    {
                        double change = 0;
                        for (
                            int later = row;
                            later <= last && block.Period[later] - block.Period[row] is var lag && lag < lags;
                            later++
                        )
                        {
                            change += byOutcome[lag] * block.Outcome[later] + byTreatment[lag] * block.Treatment[later];
                        }

                        window.Rows.Response(0)[i] = a[0] * change + effect * block.Treatment[row];
                        window.Rows.Response(1)[i] = block.Treatment[row];
                    })) });
    }
}
