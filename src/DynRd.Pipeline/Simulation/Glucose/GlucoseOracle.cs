using System.Numerics;
using DynRd.Pipeline.Hosting;
using DynRd.Statistics;
using DynRd.Statistics.Numerics;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// The true effects by central differences. Each trajectory is lived at the cutoff minus <paramref name="Step"/> and plus it, with the
/// same meals and sensor error, so that nearly all of its luck cancels.
/// </summary>
internal sealed record GlucoseOracle(
    IReadOnlyList<Patient> Patients,
    int Units,
    long Seed,
    double Step = GlucoseOracle.DefaultStep
)
{
    public const int DefaultUnits = 10_000;
    public const double DefaultStep = 5;

    // Fixed, since the slices set the order in which sums are rounded.
    private const int Slices = 64,
        UnitMultiple = 8;

    /// <summary>One truth for each horizon, discount factor and cutoff, in that order.</summary>
    public Truth[] At(double[] cutoffs, int[] days, double[] gammas, int threads, Terminal terminal)
    {
        // A whole number of cycles weighs the patients equally, and two give each patient a variance.
        int units = Math.Max(2, (Units + Patients.Count - 1) / Patients.Count) * Patients.Count;
        int perSlice = (units / (Slices * UnitMultiple) + 1) * UnitMultiple,
            done = 0;
        var grid = new Grid(
            cutoffs,
            days,
            gammas,
            [.. cutoffs.SelectMany(c => new[] { c - Step, c + Step }).Distinct()]
        );
        var slices = new Moments[Slices][,];
        void Report(int count) =>
            terminal.Progress(
                $"Oracle: {Wording.Count(Interlocked.Add(ref done, count))} of {Wording.Count(units)} trajectories"
            );
        Parallel.For(
            0,
            Slices,
            new() { MaxDegreeOfParallelism = threads, CancellationToken = terminal.Cancellation },
            slice =>
                slices[slice] = Live(
                    grid,
                    slice * perSlice,
                    Math.Min(units, (slice + 1) * perSlice),
                    Report,
                    terminal.Cancellation
                )
        );

        return
        [
            .. days.SelectMany(day => gammas.SelectMany(gamma => cutoffs.Select(cutoff => (day, gamma, cutoff))))
                .Select(
                    (at, cell) =>
                        Summarise(
                            at.gamma,
                            at.cutoff,
                            at.day,
                            [
                                .. Patients.Select(
                                    (_, type) =>
                                        slices.Aggregate(default(Moments), (sum, slice) => sum + slice[cell, type])
                                ),
                            ]
                        )
                ),
        ];
    }

    private Moments[,] Live(Grid grid, int firstUnit, int endUnit, Action<int> report, CancellationToken cancellation)
    {
        int horizons = grid.Days.Length * grid.Gammas.Length,
            periods = grid.Days.Max() * Scenario.PeriodsPerDay;
        var sums = new Moments[horizons * grid.Cutoffs.Length, Patients.Count];
        var values = new (double Outcome, double Treatments)[grid.Levels.Length, Vector<float>.Count, horizons];
        double[] outcomes = new double[periods],
            treatments = new double[periods];
        double[][] discounts = Array.ConvertAll(grid.Gammas, gamma =>
            Enumerable.Range(0, periods).Select(t => Math.Pow(gamma, t)).ToArray()
        );
        using var protocol = new Protocol(Patients, grid.Days.Max());
        for (int unit = firstUnit; unit < endUnit; unit += Vector<float>.Count)
        {
            int lanes = Math.Min(Vector<float>.Count, endUnit - unit);

            // The oracle's trajectories are not those of any sample with the same seed.
            protocol.Admit(Draws.Derive(Seed, -1), unit);
            for (int level = 0; level < grid.Levels.Length; level++)
            {
                cancellation.ThrowIfCancellationRequested();
                protocol.Run(grid.Levels[level]);
                for (int lane = 0; lane < lanes; lane++)
                {
                    for (int t = 0; t < periods; t++)
                    {
                        (outcomes[t], treatments[t]) = (
                            protocol.Outcome(t, lane),
                            protocol.Running(t, lane) >= grid.Levels[level] ? 1 : 0
                        );
                    }

                    for (int horizon = 0; horizon < horizons; horizon++)
                    {
                        ReadOnlySpan<double> discount = discounts[horizon % discounts.Length]
                            .AsSpan(0, grid.Days[horizon / discounts.Length] * Scenario.PeriodsPerDay);
                        values[level, lane, horizon] = (
                            Vectors.Dot(discount, outcomes),
                            Vectors.Dot(discount, treatments)
                        );
                    }
                }
            }

            for (int cell = 0; cell < sums.GetLength(0); cell++)
            {
                (int horizon, int cutoff) = Math.DivRem(cell, grid.Cutoffs.Length);
                int lower = Array.IndexOf(grid.Levels, grid.Cutoffs[cutoff] - Step),
                    upper = Array.IndexOf(grid.Levels, grid.Cutoffs[cutoff] + Step);
                for (int lane = 0; lane < lanes; lane++)
                {
                    double y =
                        (values[lower, lane, horizon].Outcome - values[upper, lane, horizon].Outcome) / (2 * Step);
                    double a =
                        (values[lower, lane, horizon].Treatments - values[upper, lane, horizon].Treatments)
                        / (2 * Step);
                    sums[cell, (unit + lane) % Patients.Count] += new Moments(1, y, a, y * y, a * a, y * a);
                }
            }

            report(lanes);
        }

        return sums;
    }

    private static Truth Summarise(double gamma, double cutoff, int days, Moments[] byType)
    {
        double units = byType.Sum(m => m.Count),
            outcome = byType.Sum(m => m.Y) / units,
            treatments = byType.Sum(m => m.A) / units;

        // The error of the mean of p·y + q·a. The patients are not drawn, so only the variance within each of them counts.
        double Error(double p, double q) =>
            Math.Sqrt(
                Math.Max(
                    0,
                    byType.Sum(m =>
                        (m.Count * (p * p * m.YY + 2 * p * q * m.YA + q * q * m.AA) - Math.Pow(p * m.Y + q * m.A, 2))
                        / (m.Count - 1)
                    )
                )
            ) / units;

        return new(gamma, cutoff, days * Scenario.PeriodsPerDay, outcome, treatments)
        {
            Days = days,
            StdError = treatments == 0 ? null : Error(1, -outcome / treatments) / Math.Abs(treatments),
            OutcomePerCutoffUnitStdError = Error(1, 0),
            TreatmentsPerCutoffUnitStdError = Error(0, 1),
            StaticTarget = 0, // A correction is given after its period's outcome.
        };
    }

    private sealed record Grid(double[] Cutoffs, int[] Days, double[] Gammas, double[] Levels);

    private readonly record struct Moments(double Count, double Y, double A, double YY, double AA, double YA)
    {
        public static Moments operator +(Moments m, Moments n) =>
            new(m.Count + n.Count, m.Y + n.Y, m.A + n.A, m.YY + n.YY, m.AA + n.AA, m.YA + n.YA);
    }
}
