namespace DynRd.Pipeline.Notes;

/// <summary>The catalogue's notes on loading files into a table.</summary>
internal static class LoadNotes { }
