namespace DynRd.Pipeline.Simulation.Coverage;

/// <summary>How often a check on the design objected.</summary>
/// <param name="RejectionRate">
/// The share of all replications in which it warned or failed: for a test, p under 0.05 by default.
/// </param>
/// <param name="NotEvaluated">The replications in which it could not run.</param>
internal sealed record CheckRate(double RejectionRate, int NotEvaluated);
