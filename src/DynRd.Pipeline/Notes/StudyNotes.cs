namespace DynRd.Pipeline.Notes;

/// <summary>The catalogue's notes on running a study.</summary>
internal static class StudyNotes { }
