using DynRd.Statistics;

namespace DynRd.Sql.Tests.Records;

/// <summary>Seeded records with uneven follow-up and missed visits.</summary>
internal static class Visits
{
    public static EstimateOptions Weighted { get; } =
        TestPanel.Options with
        {
            Treatment = "treatment",
            Gaps = Gaps.Weight,
            OutcomeLead = 1,
        };

    public static Method[] AllMethods { get; } = Enum.GetValues<Method>();

    /// <summary>
    /// Each unit is followed for two to eight periods, and no outcome is missing. Treatment acts within its own period.
    /// </summary>
    public static List<TestRow> Complete(int seed, int units = 900) =>
        [.. new TestPanel(units, 8, seed).Rows().Where(row => row.Period < 2 + row.Unit % 7)];

    /// <summary>The same, with a blank row for each missed visit. A unit's first and last visits are made.</summary>
    /// <param name="seed">The seed.</param>
    /// <param name="afterTreatment">The chance of coming after a treated period; it is 0.7 otherwise.</param>
    /// <param name="units">How many units.</param>
    public static List<TestRow> WithMissed(int seed, double afterTreatment = 0.9, int units = 900)
    {
        var random = new Random(seed + 1000);
        List<TestRow> rows = Complete(seed, units);
        for (int i = 1; i < rows.Count - 1; i++)
        {
            bool isInner = rows[i].Period > 0 && rows[i + 1].Period > 0;
            if (isInner && random.NextDouble() > (rows[i - 1].Treatment == 1 ? afterTreatment : 0.7))
            {
                rows[i] = rows[i] with
                {
                    Running = double.NaN,
                    Outcome = double.NaN,
                    Treatment = 0,
                    Covariate = rows[i - 1].Covariate,
                };
            }
        }

        return rows;
    }

    public static AnalysisResult Run(IEnumerable<TestRow> rows, EstimateOptions options, string? query = null)
    {
        using var panel = new ScratchPanel(rows);
        return panel.Run(options, query);
    }

    public static IEnumerable<string> Codes(this AnalysisResult result) => result.Warnings.Select(note => note.Code);

    /// <summary>Asserts that every estimate, lag and check agrees, but for the count of rows.</summary>
    public static void AssertSame(AnalysisResult expected, AnalysisResult actual, double relative = 1e-7)
    {
        Assert.Equal(expected.Estimates.Count, actual.Estimates.Count);
        foreach ((Estimate one, Estimate other) in expected.Estimates.Zip(actual.Estimates))
        {
            Near.SameEstimate(one, other with { Rows = one.Rows }, relative);
            Assert.Equal(one.Lags.Count, other.Lags.Count);
            foreach ((LagJump lag, LagJump same) in one.Lags.Zip(other.Lags))
            {
                Near.Equal(lag.OutcomeJump, same.OutcomeJump, relative, absolute: relative);
                Near.Equal(lag.OutcomeStdError, same.OutcomeStdError, relative);
            }
        }

        Assert.Equal(
            expected.Diagnostics.Select(check => check.Message),
            actual.Diagnostics.Select(check => check.Message)
        );
    }
}
