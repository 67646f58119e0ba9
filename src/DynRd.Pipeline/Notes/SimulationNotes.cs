using DynRd.Statistics;
using static DynRd.Statistics.Wording;

namespace DynRd.Pipeline.Notes;

/// <summary>The catalogue's notes on measuring coverage.</summary>
internal static class SimulationNotes
{
    private static readonly NoteKind ResumedKind = new(
        "resumed-replications",
        "Some replications were taken from the database, and not run again."
    );

    public static Note Resumed(long replications, long units) =>
        ResumedKind.Saying($"{Count(replications, "replication")} at {Count(units, "unit")} came from the database.");

    private static readonly NoteKind FailedKind = new(
        "failed-replications",
        "A method gave no estimate in some replications, which count as misses."
    );

    public static Note Failed(Method method, string? variant, long replications, long units, string? firstFailure)
    {
        string inVariant = variant is null ? "" : $" in '{variant}'";
        return FailedKind.Saying(
            $"The {method.Name()} method{inVariant} failed in up to {Count(replications, "replication")} at "
                + $"{Count(units, "unit")}, counted as misses. The first: {firstFailure}"
        );
    }
}
