namespace DynRd.Pipeline.Notes;

/// <summary>The catalogue's notes on loading a health extract.</summary>
internal static class ExtractNotes { }
