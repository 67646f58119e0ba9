using DynRd.Statistics;

namespace DynRd.Pipeline.Panels;

/// <summary>The readings behind one column of a panel: which they are, and how they are brought to one unit.</summary>
/// <param name="Column">The panel's column: running or outcome.</param>
/// <param name="Unit">The unit of measure; empty if the readings have none.</param>
/// <param name="FilterSql">The condition on <c>readings</c>.</param>
/// <param name="ValueSql">The expression for a reading in <paramref name="Unit"/>.</param>
/// <param name="CensoredReadings">How many readings are only a limit, used or not.</param>
/// <param name="Notes">What was converted or left out.</param>
internal sealed record Measure(
    string Column,
    string Unit,
    string FilterSql,
    string ValueSql,
    long CensoredReadings,
    IReadOnlyList<Note> Notes
)
{
    /// <summary>The expression for a reading's own cutoff in <see cref="Unit"/>; null if none was given.</summary>
    public string? CutoffSql { get; init; }

    /// <summary>The condition for all the readings with its codes, used or not.</summary>
    public string CodesSql { get; init; } = "";

    /// <summary>What the readings measure: their commonest label, or failing that their code.</summary>
    public string Label { get; init; } = "";

    public bool HasSameReadingsAs(Measure other) => FilterSql == other.FilterSql;
}
