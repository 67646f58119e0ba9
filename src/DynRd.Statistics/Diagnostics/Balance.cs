using DynRd.Statistics.Estimation;
using DynRd.Statistics.Fitting;
using DynRd.Statistics.Numerics;
using DynRd.Statistics.Panels;

namespace DynRd.Statistics.Diagnostics;

/// <summary>Whether things fixed before the decision jump at the cutoff of one estimate, as they should not.</summary>
internal sealed class Balance(Design estimated)
{
    private const double WarningLevel = 0.05,
        Restated = 0.02;

    /// <summary>A factor's level is tested only with this many rows in the window, for the normal approximation to hold.</summary>
    private const int FewestRows = 50;

    private List<(string Name, double Z)> Covariates => field ??= CovariateJumps();

    /// <summary>The warning that comes with any estimate whose covariates jump, whether or not the checks run.</summary>
    public IEnumerable<Note> Warnings()
    {
        if (
            estimated.Sample.Source.Shape.Covariates.Count > 0
            && Covariates.Count > 0
            && Largest(Covariates) is { P: < WarningLevel } worst
        )
        {
            yield return new(
                "covariate-jump",
                $"The covariate {worst.Name} itself jumps at the cutoff (p = {Wording.Number(worst.P, 2)}). If it is recorded after the decision, "
                    + "adjusting for it biases the estimate: leave it out. If not, look for sorting with --diagnostics."
            );
        }
    }

    /// <param name="design">The estimate's design, on whole trajectories.</param>
    public Verdict Check(Design design)
    {
        List<(string Name, double Z)> jumps =
        [
            .. Previous(design, block => block.Outcome, "last period's outcome"),
            .. Previous(design, block => block.Treatment, "last period's treatment"),
            .. Previous(design, block => block.Distance, "last period's running variable"),
            .. Covariates,
        ];
        if (jumps.Count == 0)
        {
            throw new FitException(
                "There is nothing to compare: no covariate varies, and too few rows in the window have a period before them."
            );
        }

        (string name, double z, double p) = Largest(jumps);
        return new(
            z,
            p,
            $"Of {Wording.Count(jumps.Count, "variable")} fixed before the decision, {name} jumps most, by {Wording.Number(z, 2)} standard errors.",
            "Units on the two sides differed beforehand: look for sorting, or for another rule with the same cutoff."
        );
    }

    private static (string Name, double Z, double P) Largest(List<(string Name, double Z)> jumps)
    {
        (string name, double z) = jumps.MaxBy(jump => Math.Abs(jump.Z));
        return (name, z, Verdict.Adjust(Intervals.PValue(z, 1) ?? 1, jumps.Count));
    }

    /// <summary>
    /// A jump in standard errors. There is none for a variable that only restates the running variable or the period, as last year's
    /// outcome does when it is this year's reading: its tiny errors would make mere rounding significant.
    /// </summary>
    private static IEnumerable<(string Name, double Z)> Jump(Fit fit, int response, string name)
    {
        (double jump, double error) = (fit.Coefficient(response), Math.Sqrt(fit.Variances[response]));
        (double within, double unexplained) = fit.Solution.VarianceOf(response);
        if (unexplained > Restated * within || jump * jump > Restated * within)
            yield return (name, jump / Math.Max(error, Math.Abs(jump) * 1e-10));
    }

    /// <summary>
    /// A local quadratic fit where the window allows one. The bandwidth was chosen for the outcome, and a line would take the S-curve
    /// that last period's treatment makes around the cutoff for a jump.
    /// </summary>
    private static Fit Curved(Design design)
    {
        try
        {
            return new(design with { IsQuadratic = true });
        }
        catch (FitException)
        {
            return new(design);
        }
    }

    private static List<(string Name, double Z)> Previous(Design design, Func<PanelBlock, double[]> column, string name)
    {
        // Each row's outcome becomes the variable's value a period earlier, and a row without one becomes ineligible.
        var followers = new PanelView(design.Sample.Source, () =>
        {
            double[] distances = [],
                earlier = [];
            return block =>
            {
                (distances, earlier) = (Buffers.AtLeast(distances, block.Rows), Buffers.AtLeast(earlier, block.Rows));
                double[] values = column(block);
                for (int unit = 0; unit < block.Units; unit++)
                {
                    distances[block.UnitStart[unit]] = Distances.Ineligible;
                    for (int row = block.UnitStart[unit] + 1; row < block.UnitStart[unit + 1]; row++)
                    {
                        bool follows =
                            block.Period[row] == block.Period[row - 1] + 1
                            && double.IsFinite(earlier[row] = values[row - 1]);
                        distances[row] = follows ? block.Distance[row] : Distances.Ineligible;
                    }
                }

                return block with
                {
                    Distance = distances,
                    Outcome = earlier,
                };
            };
        });

        try
        {
            Design lagged = design with { Sample = design.Sample with { Source = followers }, UsesCovariates = false };
            return [.. Jump(Curved(lagged with { Responses = Responses.Of(block => block.Outcome) }), 0, name)];
        }
        catch (FitException)
        {
            // Too few rows have a period before them. The verdict counts only what was compared.
            return [];
        }
    }

    private List<(string Name, double Z)> CovariateJumps()
    {
        // A number is one variable, and another for being missing; a factor is one for each level, or one in all if it has two.
        List<(int Column, Covariate Covariate, Func<double, double> Value, bool IsShare)> variables = [];
        foreach (
            (int column, Covariate covariate) in estimated
                .Sample.Source.Shape.Covariates.Index()
                .Where(c => !c.Item.IsHistory)
        )
        {
            if (covariate.Levels == 0)
                variables.Add((column, covariate, v => double.IsNaN(v) ? covariate.StandIn ?? 0 : v, false));
            if (covariate.StandIn is not null)
                variables.Add((column, covariate, v => double.IsNaN(v) ? 1 : 0, true));
            foreach (int level in Enumerable.Range(0, covariate.Levels == 2 ? 1 : covariate.Levels))
                variables.Add((column, covariate, v => v == level ? 1 : 0, true));
        }

        if (variables.Count == 0)
            return [];
        Fit fit = Curved(
            estimated with
            {
                UsesCovariates = false,
                DensityWidth = null,
                Responses = new(variables.Count, (block, window) =>
                {
                    for (int v = 0; v < variables.Count; v++)
                    {
                        Span<double> values = window.Rows.Response(v);
                        Vectors.Gather(block.Covariates[variables[v].Column], window.BlockRows, values);
                        Func<double, double> change = variables[v].Value;
                        foreach (ref double value in values)
                            value = change(value);
                    }
                }),
            }
        );
        bool IsCommon(int v) =>
            fit.Solution.Mean(fit.Solution.Layout.Regressors + v) is var share
            && Math.Min(share, 1 - share) * fit.Rows >= FewestRows;
        return
        [
            .. variables.SelectMany(
                (variable, v) => variable.IsShare && !IsCommon(v) ? [] : Jump(fit, v, variable.Covariate.Name)
            ),
        ];
    }
}
