using DynRd.Statistics.Numerics;

namespace DynRd.Statistics.Regression;

/// <summary>Each unit's influence ψ on one coefficient of a solved fit, for every response. An instance serves one thread.</summary>
internal sealed class Influence
{
    private readonly Solution solution;
    private readonly LinearForm lever;
    private readonly LinearForm[] fitted;
    private readonly Leverage? leverage;
    private readonly double inflation = 1;
    private double[] loads = [];

    /// <param name="solution">The fit to all rows.</param>
    /// <param name="regressor">The coefficient in question.</param>
    /// <param name="vcov">The small-sample correction.</param>
    /// <param name="units">The units in the window, which only cr1 uses.</param>
    public Influence(Solution solution, int regressor, Vcov vcov, long units)
    {
        this.solution = solution;
        lever = LinearForm.Lever(solution, regressor);
        fitted = Array.ConvertAll(solution.Coefficients, coefficients => new LinearForm(solution, coefficients));
        leverage = vcov is Vcov.Cr2 or Vcov.Cr3 ? new(solution, vcov == Vcov.Cr2 ? 0.5 : 1) : null;
        Values = Buffers.Columns<double>(fitted.Length);

        // G/(G−1) · (N−1)/(N−k)
        long rows = solution.Moments.Rows;
        if (vcov == Vcov.Cr1)
            inflation = Math.Sqrt(units / (units - 1.0) * (rows - 1.0) / (rows - solution.Parameters));
    }

    /// <summary>ψ by response, then unit, for the rows last given.</summary>
    public double[][] Values { get; }

    /// <summary>Centres the rows and replaces their responses by residuals.</summary>
    public void ToResiduals(WindowRows rows)
    {
        solution.Centre(rows);
        for (int response = 0; response < fitted.Length; response++)
            fitted[response].AddTo(rows.Response(response), -1, rows);
    }

    // ψ = (M⁻¹r √w)ᵀ (I − H)^(−p) (√w e). The matrix is symmetric, so it is applied once, to the left side, for all responses.
    public void Compute(WindowRows rows)
    {
        ToResiduals(rows);
        Span<double> load = Buffers.Take(ref loads, rows.Count);
        load.Clear();
        lever.AddTo(load, inflation, rows);
        if (leverage is not null)
        {
            leverage.Weigh(rows, load);
        }
        else
        {
            ReadOnlySpan<double> weight = rows.Weight.AsSpan(0, load.Length);
            for (int i = 0; i < load.Length; i++)
                load[i] *= weight[i];
        }

        int[] start = rows.UnitStart;
        for (int response = 0; response < fitted.Length; response += 2)
        {
            // Two responses at a time: with a few rows a unit, the loop's exits cost more than its arithmetic.
            int second = Math.Min(response + 1, fitted.Length - 1);
            Span<double> one = Buffers.Take(ref Values[response], rows.Units),
                two = Buffers.Take(ref Values[second], rows.Units);
            ReadOnlySpan<double> first = rows.Response(response),
                next = rows.Response(second);
            for (int unit = 0, i = 0; unit < one.Length; unit++)
            {
                double a = 0,
                    b = 0;
                for (int end = start[unit + 1]; i < end; i++)
                {
                    a += load[i] * first[i];
                    b += load[i] * next[i];
                }

                (one[unit], two[unit]) = (a, b);
            }
        }
    }
}
