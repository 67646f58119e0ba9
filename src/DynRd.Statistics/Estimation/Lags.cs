using DynRd.Statistics.Fitting;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Estimation;

/// <summary>Where an effect comes from: the jumps in the outcome and the treatment 0, 1, 2, … periods later.</summary>
internal static class Lags
{
    /// <summary>
    /// Responses 2m and 2m + 1 are the outcome and treatment m periods later, 0 where the unit has no row. The last pair is Γ from
    /// its lag on, so the discounted sum of all the pairs is Γ itself.
    /// </summary>
    public static Responses UpTo(int lastLag, double gamma) => new(2 * (lastLag + 1), (block, window) =>
        {
            for (int response = 0; response < window.Rows.Layout.Responses; response++)
                window.Rows.Response(response).Clear();
            (double[][] columns, int first) = (window.Rows.Columns, window.Rows.Layout.Dense);
            window.ForEachRow(block, (i, row, _, last) =>
            {
                int later = row,
                    lag = 0;
                for (; later <= last && (lag = block.Period[later] - block.Period[row]) < lastLag; later++)
                {
                    (columns[first + 2 * lag][i], columns[first + 2 * lag + 1][i]) = (
                        block.Outcome[later],
                        block.Treatment[later]
                    );
                }

                if (later > last)
                    return;
                double discount = lag == lastLag ? 1 : Math.Pow(gamma, lag - lastLag);
                (columns[^2][i], columns[^1][i]) = (
                    discount * block.FutureOutcome[later],
                    discount * block.FutureTreatment[later]
                );
            });
        });

    public static List<LagJump> Of(Design design, int lags, double gamma, double level)
    {
        PanelShape shape = design.Sample.Source.Shape;
        int lastLag = Math.Min(lags, shape.Periods - 1);
        var fit = new Fit(design with { Responses = UpTo(lastLag, gamma), DensityWidth = null });
        double critical = Intervals.CriticalValue(level);
        return
        [
            .. Enumerable
                .Range(0, lastLag + 1)
                .Select(lag => new LagJump
                {
                    Lag = lag,
                    AndLater = lag == lastLag && lastLag < shape.Periods - 1,
                    OutcomeJump = fit.Coefficient(2 * lag),
                    OutcomeStdError = Math.Sqrt(fit.Variances[2 * lag]),
                    TreatmentJump = fit.Coefficient(2 * lag + 1),
                    TreatmentStdError = Math.Sqrt(fit.Variances[2 * lag + 1]),
                    CriticalValue = critical,
                }),
        ];
    }
}
