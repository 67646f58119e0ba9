namespace DynRd.Pipeline.Notes;

/// <summary>The catalogue's notes on reading a file.</summary>
internal static class FileNotes { }
