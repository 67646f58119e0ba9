using DynRd.Pipeline.Reporting.Pages;
using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Privacy;

/// <summary>A warning as a page may word it.</summary>
internal sealed record PageNote(string Code, string Text);

/// <summary>What a page may say about one run's counts, subgroups and warnings.</summary>
internal sealed class Disclosure
{
    private const string SmallSubgroups = "small subgroups",
        RowsDropped = "rows dropped and used",
        UnitsOfANote = "the units that a note concerns";

    public Disclosure(ReportedEstimate reported, SmallCounts gate)
    {
        (AnalysisResult result, Estimate headline) = (reported.Result, reported.Headline);
        Units = gate.Units(headline.Units, "units used");
        UnitsInWindow = gate.Units(headline.UnitsInWindow, "units near the cutoff");
        Estimates =
        [
            .. result.Estimates.Where(estimate =>
                estimate.Subgroup is null || gate.Shows(estimate.UnitsInWindow, SmallSubgroups)
            ),
        ];
        ShowsEverySubgroup = Estimates.Count == result.Estimates.Count;

        // A subgroup's name may be a patient's id, so messages that can hold names are used only when every subgroup is shown.
        bool namesAreSafe =
            ShowsEverySubgroup
            && gate.Allows(!gate.IsOn || result.Notes.All(w => w.Code != "subgroup-not-estimated"), SmallSubgroups);
        long? read = gate.Rows(result.RowsRead, Units is not null, "rows read");
        long dropped = result.RowsRead - headline.Rows,
            explained = 0;

        // The units used and the units left with no row add up to the units read, so that sum counts as shown too.
        if (result.Notes.FirstOrDefault(warning => warning.Code == "units-dropped") is { } lost)
            gate.Units(headline.Units + lost.Units, UnitsOfANote);
        var notes = new List<PageNote>();
        foreach (Note warning in result.Notes)
        {
            long? units = warning.Units > 0 ? gate.Units(warning.Units, UnitsOfANote) : null;
            explained += units is null ? 0 : warning.DroppedRows;
            notes.Add(
                new(
                    warning.Code,
                    !gate.IsOn
                    || warning.Message.Privacy == Statistics.Privacy.Public
                    || (namesAreSafe && warning.Message.Privacy == Statistics.Privacy.NamesSubgroup)
                        ? warning.Message.For(result.Host)
                        : warning.Kind.Summary
                            + (units is { } count ? $" This concerns {Wording.Count(count, "unit")}." : "")
                )
            );
        }

        // Any two of read, dropped and used give the third, so the last two go together, and need enough units behind every reason for dropping.
        long? shownDropped = gate.Rows(dropped, Units is not null && explained == dropped, RowsDropped);
        long? used = gate.Rows(headline.Rows, shownDropped is not null, RowsDropped);
        Notes = [.. notes.Distinct()];
        Counts =
        [
            ("Rows read", read),
            ("Rows dropped", used is null ? null : shownDropped),
            ("Rows used", used),
            ("Units used", Units),
            ("Units near the cutoff", UnitsInWindow),
        ];
    }

    public long? Units { get; }

    public long? UnitsInWindow { get; }

    /// <summary>The run's estimates, without those of small subgroups. Their counts must not be shown.</summary>
    public IReadOnlyList<Estimate> Estimates { get; }

    public bool ShowsEverySubgroup { get; }

    public IReadOnlyList<PageNote> Notes { get; }

    public Table CountsTable =>
        new(
            "Rows and units",
            [.. Counts.Select(c => c.Name)],
            [
                [.. Counts.Select(c => Cell.Count(c.Count))],
            ]
        )
        {
            Kind = "counts",
        };

    private IReadOnlyList<(string Name, long? Count)> Counts { get; }
}
