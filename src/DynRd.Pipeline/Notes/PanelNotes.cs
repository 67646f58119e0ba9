namespace DynRd.Pipeline.Notes;

/// <summary>The catalogue's notes on making a panel from readings.</summary>
internal static class PanelNotes { }
