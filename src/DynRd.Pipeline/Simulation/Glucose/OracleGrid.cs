namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>How far and how heavily a trajectory's periods are summed.</summary>
/// <param name="Days">The length of the sum.</param>
/// <param name="Gamma">The discount factor.</param>
internal sealed record Horizon(int Days, double Gamma)
{
    /// <summary>γᵗ for each of the periods.</summary>
    public double[] Discounts { get; } =
    [.. Enumerable.Range(0, Days * Clock.PeriodsPerDay).Select(period => Math.Pow(Gamma, period))];
}

/// <summary>The horizons and cutoffs at which the glucose oracle is asked for the truth.</summary>
internal sealed class OracleGrid
{
    public OracleGrid(double[] cutoffs, int[] days, double[] gammas)
    {
        Cutoffs = cutoffs;
        Horizons = [.. from length in days from gamma in gammas select new Horizon(length, gamma)];
        MostDays = days.Max();
    }

    public IReadOnlyList<double> Cutoffs { get; }

    public IReadOnlyList<Horizon> Horizons { get; }

    public int MostDays { get; }

    /// <summary>The places of every horizon and cutoff in their lists, the cutoff changing fastest.</summary>
    public IEnumerable<(int Horizon, int Cutoff)> Cells =>
        from horizon in Enumerable.Range(0, Horizons.Count)
        from cutoff in Enumerable.Range(0, Cutoffs.Count)
        select (horizon, cutoff);
}
