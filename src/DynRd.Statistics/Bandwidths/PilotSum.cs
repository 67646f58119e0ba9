using System.Numerics;
using DynRd.Statistics.Fitting;
using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Bandwidths;

/// <summary>One pass that fills the power sums of y = Γʸ − τΓᴬ for several windows.</summary>
internal sealed class PilotSum : IPanelSum<PilotSum>
{
    private readonly PowerSums[] sums;
    private readonly double effect;
    private readonly double[]? weights;
    private double[] distances = [],
        responses = [],
        rowWeights = [];

    // Subtracted from y, so that a large common level costs no digits.
    private double? anchor;

    private PilotSum((int Degree, double Below, double Above)[] windows, double scale, double effect, double[]? weights)
    {
        sums = new PowerSums[2 * windows.Length];
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = new(
                i % 2,
                i % 2 == 0 ? windows[i / 2].Below : windows[i / 2].Above,
                scale,
                windows[i / 2].Degree
            );
        }

        (this.effect, this.weights) = (effect, weights);
    }

    /// <param name="sample">The rows.</param>
    /// <param name="effect">τ.</param>
    /// <param name="weighted">Whether rows have their period's weight, or 1.</param>
    /// <param name="windows">Each window's polynomial and reach. It gives two sums: the untreated side's, then the treated side's.</param>
    public static PowerSums[] Of(
        Sample sample,
        double effect,
        bool weighted,
        params (int Degree, double Below, double Above)[] windows
    )
    {
        double scale = sample.AllRows.StandardDeviation;
        return sample.Sum(() => new PilotSum(windows, scale, effect, weighted ? sample.Weights : null)).sums;
    }

    public void Add(PanelBlock block)
    {
        int rows = block.Rows,
            padded = (rows + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        Span<double> x = Buffers.Take(ref distances, padded),
            y = Buffers.Take(ref responses, padded),
            w = Buffers.Take(ref rowWeights, padded);
        block.Distance.AsSpan(0, rows).CopyTo(x);
        x[rows..].Fill(Distances.Ineligible);

        y.Fill(-(anchor ??= block.FutureOutcome[0] - effect * block.FutureTreatment[0]));
        Vectors.AddScaled(y[..rows], 1, block.FutureOutcome);
        if (effect != 0)
            Vectors.AddScaled(y[..rows], -effect, block.FutureTreatment);
        if (weights is null)
            w.Fill(1);
        else
            Vectors.Gather(weights, block.Period.AsSpan(0, rows), w);

        foreach (PowerSums window in sums)
            window.Add(Vectors.Lanes(x), Vectors.Lanes(y), Vectors.Lanes(w));
    }

    public void Merge(PilotSum other)
    {
        if (other.anchor is not { } theirs)
            return;
        anchor ??= theirs;
        for (int i = 0; i < sums.Length; i++)
            sums[i].Merge(other.sums[i], theirs - anchor.Value);
    }
}
