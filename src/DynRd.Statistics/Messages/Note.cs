namespace DynRd.Statistics;

/// <summary>An entry in the catalogue of notes.</summary>
/// <param name="Code">Its stable name for programs. Kinds that say nearly the same thing may share one.</param>
/// <param name="Summary">
/// What happened, with no values in it. The manual lists it, and a report shows it in place of a private message.
/// </param>
internal sealed record NoteKind(string Code, string Summary)
{
    public Note Saying(Message message) => new(this, message);
}

/// <summary>Something that was dropped, assumed or found doubtful. Only the catalogue's classes make one.</summary>
internal sealed record Note(NoteKind Kind, Message Message)
{
    public string Code => Kind.Code;

    /// <summary>
    /// The units that it is about, so that a report can withhold a small count; 0 if they were not counted.
    /// </summary>
    public long Units { get; init; }

    /// <summary>The rows of those units that were dropped for this reason.</summary>
    public long DroppedRows { get; init; }
}
