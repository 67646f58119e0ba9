namespace DynRd.Statistics.Notes;

/// <summary>The catalogue's notes on turning rows into trajectories.</summary>
internal static class TrajectoryNotes { }
