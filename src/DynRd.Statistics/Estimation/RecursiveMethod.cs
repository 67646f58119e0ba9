using DynRd.Statistics.Fitting;
using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Estimation;

/// <summary>
/// The estimator of Cellini, Ferreira and Rothstein (2010), for the model in the paper's equation (7). With yₘ and aₘ
/// the jumps m periods later, θₘ = (yₘ − Σₛ₌₁..ₘ aₛ θₘ₋ₛ) / a₀, and the estimate is τ = Σγᵐθₘ.
/// </summary>
internal sealed class RecursiveMethod
{
    private readonly double firstTreatmentJump;
    private readonly double effect;
    private readonly FollowUpAdjustment? followUp;

    /// <summary>∂τ/∂yₘ.</summary>
    private readonly double[] byOutcome;

    /// <summary>∂τ/∂aₘ.</summary>
    private readonly double[] byTreatment;

    private RecursiveMethod(Fit lagged, double[] discounts)
    {
        followUp = lagged.Design.Sample.FollowUp;
        int lags = discounts.Length;
        double[] a = [.. Enumerable.Range(0, lags).Select(lag => lagged.Coefficient(Lags.TreatmentAt(lag)))];
        firstTreatmentJump = a[0];
        if (lagged.Solution.IsZero(firstTreatmentJump, Lags.TreatmentAt(0)))
            throw FitException.NoTreatmentJump();

        double[] theta = new double[lags];
        for (int m = 0; m < lags; m++)
        {
            double direct = lagged.Coefficient(Lags.OutcomeAt(m));
            for (int s = 1; s <= m; s++)
                direct -= a[s] * theta[m - s];
            theta[m] = direct / firstTreatmentJump;
        }

        effect = Vectors.Dot(discounts, theta);

        // The same recursion, run backwards on γᵐ, gives the gradient.
        byOutcome = new double[lags];
        byTreatment = new double[lags];
        for (int m = lags - 1; m >= 0; m--)
        {
            byOutcome[m] = (discounts[m] - Vectors.Dot(byOutcome.AsSpan(m + 1), a.AsSpan(1))) / firstTreatmentJump;
            byTreatment[m] = -Vectors.Dot(byOutcome.AsSpan(m), theta);
        }
    }

    /// <summary>A fit whose ratio is the recursive estimate, and whose clustered error is the delta method's.</summary>
    public static Fit Fit(Design design, double gamma)
    {
        double[] discounts = [.. Discounts.Powers(gamma, design.Sample.Shape.Periods).TakeWhile(power => power > 0)];
        var lagged = new Fit(design with { Responses = Lags.UpTo(discounts.Length, gamma, design.Sample.FollowUp) });
        var method = new RecursiveMethod(lagged, discounts);
        if (!double.IsFinite(method.effect))
        {
            throw new FitException(
                $"The recursive method diverges on these trajectories. Use a smaller {Advice.Option("gamma")}, "
                    + $"or the dynamic method."
            );
        }

        return new Fit(design with { Responses = new Responses(2, method.FillLinearised) });
    }

    // The denominator is A, whose jump is a₀. The numerator is a₀(∇τ · the lagged values) + τA. Scaling every jump
    // alike leaves τ unchanged, so the first part has no jump, and adds only its influence.
    private void FillLinearised(PanelBlock block, KernelWindow window)
    {
        Span<double> numerator = window.Rows.Response(Responses.Outcome);
        Span<double> denominator = window.Rows.Response(Responses.Treatment);
        double[] outcome = block.Outcome;
        double[] treatment = block.Treatment;
        foreach ((int place, int row, int unit) in window.RowsWithUnits(block))
        {
            double change = 0;
            for (int later = row; later <= block.LastRowOf(unit); later++)
            {
                int lag = block.Period[later] - block.Period[row];
                if (lag >= byOutcome.Length)
                    break;
                change += byOutcome[lag] * outcome[later] + byTreatment[lag] * treatment[later];
            }

            if (followUp is not null)
            {
                // As in the lagged fit, outcomes are measured from the baseline while the unit is followed.
                int lagsFollowed = Math.Min(FollowUpAdjustment.PeriodsLeft(block, row), byOutcome.Length);
                change -= followUp.Baseline(block, row) * Vectors.Sum(byOutcome.AsSpan(0, lagsFollowed));
            }

            numerator[place] = firstTreatmentJump * change + effect * treatment[row];
            denominator[place] = treatment[row];
        }
    }
}
