using DynRd.Statistics.Regression;

namespace DynRd.Statistics.Fitting;

/// <summary>The rows at hand cannot support a fit. Unlike a fault of the source, this may cost one check or subgroup and spare the rest.</summary>
internal sealed class FitException(string message) : DynRdException(message)
{
    public static FitException Overflow() =>
        new(
            "The sums overflowed: a column holds values too large or too small to square. Rescale it, or remove stand-ins such as 1e308."
        );
}

/// <summary>A design fitted to its sample. The variances cost a second pass, which is made when they are first read.</summary>
internal sealed class Fit
{
    /// <exception cref="FitException">The window is too empty, or the fit singular.</exception>
    public Fit(Design design)
    {
        Design = design;
        MomentSum sum = design.Sample.Sum(() => new MomentSum(design));
        (Units, EffectiveUnits) = (sum.Units, Math.Min(sum.EffectiveUnits(0), sum.EffectiveUnits(1)));
        int side = sum.UnitsOn(0) <= sum.UnitsOn(1) ? 0 : 1;
        if (sum.UnitsOn(side) < 2)
        {
            throw new FitException(
                $"The {(side == 0 ? "untreated" : "treated")} side of the window has {(sum.UnitsOn(side) == 0 ? "no rows" : "rows of only one unit")} "
                    + $"at a bandwidth of {Wording.Number(side == 0 ? design.Below : design.Above)}. "
                    + "A clustered error needs several units on each side: give a wider --bandwidth, or check --unit and --cutoff."
            );
        }

        if (
            !Array.TrueForAll(sum.Moments.Products, double.IsFinite)
            || !Array.TrueForAll(sum.Moments.Squares, double.IsFinite)
        )
        {
            throw FitException.Overflow();
        }

        Solution = new(sum.Moments);
        if (!Enumerable.Range(0, design.CurveRegressors).All(Solution.Equations.Keeps))
        {
            throw new FitException(
                $"The fit is singular: the window's {Wording.Count(Rows, "row")} cannot fix a {(design.IsQuadratic ? "curve" : "line")} on each side. "
                    + $"Each side needs {(design.IsQuadratic ? 3 : 2)} distinct values of the running variable"
                    + (
                        design.Sample.PeriodEffects
                            ? ", and periods need rows on both sides. Give a wider --bandwidth, a longer --every, or --no-period-effects."
                            : ". Give a wider --bandwidth."
                    )
            );
        }

        if (Rows <= Solution.Parameters)
        {
            throw new FitException(
                $"The window has {Wording.Count(Rows, "row")} for {Wording.Count(Solution.Parameters, "parameter")}, which leaves none to "
                    + "measure the error. Give a wider --bandwidth, or fewer covariates or periods."
            );
        }
    }

    public Design Design { get; }

    public Solution Solution { get; }

    public long Units { get; }

    /// <summary>How many equally weighted units the window's weaker side is worth.</summary>
    public double EffectiveUnits { get; }

    public long Rows => Solution.Moments.Rows;

    public VarianceSum Variances => field ??= Design.Sample.Sum(() => new VarianceSum(this));

    /// <summary>A response's coefficient on the design's target.</summary>
    public double Coefficient(int response) => Solution.Coefficients[response][Design.Target];

    /// <summary>The first response's jump over the second's.</summary>
    /// <exception cref="FitException">The second does not jump.</exception>
    public double Ratio() =>
        Solution.IsZero(Coefficient(1), 1) ? throw NoTreatmentJump() : Coefficient(0) / Coefficient(1);

    public Jumps Jumps()
    {
        var jumps = new Jumps(
            Ratio(),
            Coefficient(0),
            Coefficient(1),
            Variances[0],
            Variances[1],
            Variances.Covariance
        );
        return double.IsFinite(jumps.Effect + jumps.StdError + jumps.OutcomeVariance + jumps.TreatmentVariance)
            ? jumps
            : throw FitException.Overflow();
    }

    public Influence NewInfluence() => new(Solution, Design.Target, Design.Vcov, Units);

    public static FitException NoTreatmentJump() =>
        new(
            "The treatment does not jump at the cutoff, so there is no effect per treatment to estimate. Check --treatment, --cutoff and --rule."
        );
}
