namespace DynRd.Sql;

/// <summary>How far an estimate has come.</summary>
/// <param name="Stage">
/// <c>read</c> while rows are read, <c>window</c> while their future sums are computed, then <c>solve</c>.
/// </param>
/// <param name="RowsRead">
/// The rows read so far. Rows that are not grouped by unit are read again in order, and the count restarts.
/// </param>
public sealed record EstimateProgress(string Stage, long RowsRead);
