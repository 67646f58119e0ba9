using DynRd.Statistics.Panels;
using DynRd.Statistics.Regression;
using static DynRd.Statistics.Advice;
using static DynRd.Statistics.Wording;

namespace DynRd.Statistics.Fitting;

/// <summary>
/// A design fitted to its sample. The variances cost a second pass, which is made when they are first read.
/// </summary>
internal sealed class Fit
{
    /// <exception cref="FitException">The window is too empty, or the fit singular.</exception>
    public Fit(Design design)
    {
        Design = design;
        MomentSum sum = design.Sample.Sum(() => new MomentSum(design));
        RequireClustersOnBothSides(sum);
        RequireFinite(sum.Moments);
        Clusters = sum.Clusters;
        EffectiveClusters = Math.Min(sum.EffectiveClustersOn(Side.Untreated), sum.EffectiveClustersOn(Side.Treated));
        Solution = new Solution(sum.Moments);
        RequireWholeCurve();
        RequireSpareRows();
    }

    public Design Design { get; }

    public Solution Solution { get; }

    public long Clusters { get; }

    /// <summary>How many equally weighted clusters the window's weaker side is worth.</summary>
    public double EffectiveClusters { get; }

    public long Rows => Solution.Moments.Rows;

    public VarianceSum Variances => field ??= Design.Sample.Sum(() => new VarianceSum(this));

    /// <summary>A response's coefficient on the design's target.</summary>
    public double Coefficient(int response) => Solution.Coefficients[response][Design.Target];

    /// <summary>The clustered standard error of <see cref="Coefficient"/>.</summary>
    public double StdError(int response) => Math.Sqrt(Variances.Of(response));

    /// <summary>τ̂ = jY / jA, the paper's equation (11).</summary>
    /// <exception cref="FitException">The treatment does not jump.</exception>
    public double Ratio()
    {
        double treatmentJump = Coefficient(Responses.Treatment);
        if (Solution.IsZero(treatmentJump, Responses.Treatment))
            throw FitException.NoTreatmentJump();
        return Coefficient(Responses.Outcome) / treatmentJump;
    }

    public Jumps Jumps()
    {
        var jumps = new Jumps(
            Ratio(),
            Coefficient(Responses.Outcome),
            Coefficient(Responses.Treatment),
            Variances.Of(Responses.Outcome),
            Variances.Of(Responses.Treatment),
            Variances.Covariance
        );
        if (!double.IsFinite(jumps.Effect + jumps.StdError + jumps.OutcomeVariance + jumps.TreatmentVariance))
            throw FitException.Overflow();
        return jumps;
    }

    public Influence NewInfluence() => new(Solution, Design.Target, Design.Vcov, Clusters);

    private static void RequireFinite(Moments moments)
    {
        if (!Array.TrueForAll(moments.Products, double.IsFinite) || !Array.TrueForAll(moments.Squares, double.IsFinite))
            throw FitException.Overflow();
    }

    private void RequireClustersOnBothSides(MomentSum sum)
    {
        Side scarcer = sum.ClustersOn(Side.Untreated) <= sum.ClustersOn(Side.Treated) ? Side.Untreated : Side.Treated;
        if (sum.ClustersOn(scarcer) >= 2)
            return;
        string holds = sum.ClustersOn(scarcer) == 0 ? "no rows" : "rows of only one unit";
        throw new FitException(
            $"The {scarcer.Name()} side of the window has {holds} at a bandwidth of "
                + $"{Number(Design.Bandwidths[scarcer])}. A clustered error needs several units on each side: "
                + $"give a wider {Option("bandwidth")}, or check {Option("unit")} and {Option("cutoff")}."
        );
    }

    private void RequireWholeCurve()
    {
        if (Enumerable.Range(0, Design.CurveRegressors).All(Solution.Equations.Keeps))
            return;
        string shape = Design.IsQuadratic ? "curve" : "line";
        int values = Design.IsQuadratic ? 3 : 2;
        Message cause =
            $"The fit is singular: the window's {Count(Rows, "row")} cannot fix a {shape} on each side. "
            + $"Each side needs {values} distinct values of the running variable";
        if (!Design.Sample.PeriodEffects)
            throw new FitException($"{cause}. Give a wider {Option("bandwidth")}.");
        throw new FitException(
            $"{cause}, and periods need rows on both sides. Give a wider {Option("bandwidth")}, "
                + $"a longer {Option("every")}, or {Switch("no_period_effects")}."
        );
    }

    private void RequireSpareRows()
    {
        if (Rows > Solution.Parameters)
            return;
        throw new FitException(
            $"The window has {Count(Rows, "row")} for {Count(Solution.Parameters, "parameter")}, which leaves none to "
                + $"measure the error. Give a wider {Option("bandwidth")}, or fewer covariates or periods."
        );
    }
}
