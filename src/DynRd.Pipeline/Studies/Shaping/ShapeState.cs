using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Shaping;

/// <summary>
/// What the panel and SQL steps last did. Later versions read it to know what to drop, so the names of its members, and
/// those of <see cref="SchemaObject"/>, must not change.
/// </summary>
/// <param name="Fingerprint">
/// A hash of the steps, the schema and the rows used, as the steps left them; null if they must always run.
/// </param>
/// <param name="Used">The tables that they read or wrote.</param>
/// <param name="Made">The tables, views, indexes and triggers that they made.</param>
/// <param name="Notes">What they had to say.</param>
internal sealed record ShapeState(
    string? Fingerprint,
    IReadOnlyList<string> Used,
    IReadOnlyList<SchemaObject> Made,
    IReadOnlyList<Note> Notes
)
{
    /// <summary>What it is stored under.</summary>
    public const string Name = "shape";
}
