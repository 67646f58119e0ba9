using DynRd.Statistics;
using DynRd.Statistics.Notes;

namespace DynRd.Pipeline.Reporting.Privacy;

/// <summary>A note as a page may word it.</summary>
internal sealed record PageNote(string Code, string Text);

/// <summary>What a page may say about one run's counts, subgroups and notes. A withheld count is null.</summary>
internal sealed class Disclosure
{
    private const string UnitsDroppedCode = "units-dropped";

    // What the page's last paragraph calls the things withheld.
    private const string SmallSubgroups = "small subgroups";
    private const string RowsDroppedAndUsed = "rows dropped and used";
    private const string UnitsOfANote = "the units that a note concerns";

    private readonly AnalysisResult result;
    private readonly SmallCounts gate;

    /// <summary>Puts the counts to the gate in order of importance, since each one shown can rule out others.</summary>
    public Disclosure(AnalysisResult result, Estimate headline, SmallCounts gate)
    {
        this.result = result;
        this.gate = gate;
        Units = gate.Units(headline.Units, "units used");
        UnitsInWindow = gate.Units(headline.UnitsInWindow, "units near the cutoff");
        Estimates = [.. result.Estimates.Where(MayShow)];
        RowsRead = gate.Rows(result.RowsRead, unitsAreShown: Units is not null, "rows read");
        CountUnitsReadAsShown(headline);
        (Notes, long rowsExplained) = WordNotes();

        // Any two of read, dropped and used give the third, so the last two are shown together or not at all. They
        // need a count of units behind every reason for dropping.
        long dropped = result.RowsRead - headline.Rows;
        bool everyDropIsExplained = Units is not null && rowsExplained == dropped;
        long? shownDropped = gate.Rows(dropped, unitsAreShown: everyDropIsExplained, RowsDroppedAndUsed);
        RowsUsed = gate.Rows(headline.Rows, unitsAreShown: shownDropped is not null, RowsDroppedAndUsed);
        RowsDropped = RowsUsed is null ? null : shownDropped;
        Seen = SeenOutcomes.Of(result, gate, rowsAreShown: RowsUsed is not null);
    }

    public long? Units { get; }

    public long? UnitsInWindow { get; }

    public long? RowsRead { get; }

    public long? RowsDropped { get; }

    public long? RowsUsed { get; }

    /// <summary>Null if no outcome is missing, or nothing may be said of how many are.</summary>
    public SeenOutcomes? Seen { get; }

    /// <summary>The run's estimates, without those of small subgroups. Their counts must not be shown.</summary>
    public IReadOnlyList<Estimate> Estimates { get; }

    public bool ShowsEverySubgroup => Estimates.Count == result.Estimates.Count && !Has(FitNotes.SubgroupsWithheldKind);

    /// <summary>Whether the subgroups shown are all that there are.</summary>
    public bool HasEverySubgroup => ShowsEverySubgroup && !Has(FitNotes.SubgroupNotEstimatedKind);

    public IReadOnlyList<PageNote> Notes { get; }

    private bool Has(NoteKind kind) => result.Notes.Any(note => note.Code == kind.Code);

    private bool MayShow(Estimate estimate) =>
        estimate.Subgroup is null || gate.Shows(estimate.UnitsInWindow, SmallSubgroups);

    /// <summary>The units used and the units dropped add up to the units read, so a reader can work that out.</summary>
    private void CountUnitsReadAsShown(Estimate headline)
    {
        if (result.Notes.FirstOrDefault(note => note.Code == UnitsDroppedCode) is { } dropped)
            gate.Units(headline.Units + dropped.Units, UnitsOfANote);
    }

    /// <summary>The notes, and the rows dropped by those whose counts of units may be shown.</summary>
    private (IReadOnlyList<PageNote> Notes, long RowsExplained) WordNotes()
    {
        Statistics.Privacy mostPrivateShown = MostPrivateShown();
        var notes = new List<PageNote>();
        long rowsExplained = 0;
        foreach (Note note in result.Notes)
        {
            long? units = note.Units > 0 ? gate.Units(note.Units, UnitsOfANote) : null;
            if (units is not null)
                rowsExplained += note.DroppedRows;

            bool mayQuote = note.Message.Privacy <= mostPrivateShown;
            notes.Add(new PageNote(note.Code, mayQuote ? note.Message.For(result.Host) : Summary(note, units)));
        }

        return ([.. notes.Distinct()], rowsExplained);
    }

    /// <summary>A subgroup's name may be a patient's id, so names are safe only if every subgroup is shown.</summary>
    private Statistics.Privacy MostPrivateShown()
    {
        if (!gate.IsOn)
            return Statistics.Privacy.Private;

        if (HasEverySubgroup)
            return Statistics.Privacy.NamesSubgroup;

        gate.Withhold(SmallSubgroups);
        return Statistics.Privacy.Public;
    }

    private static string Summary(Note note, long? units) =>
        units is { } count ? $"{note.Kind.Summary} This concerns {Wording.Count(count, "unit")}." : note.Kind.Summary;
}
