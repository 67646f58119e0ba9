using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Privacy;

/// <summary>
/// The one gate through which a page's counts, bins and subgroups pass. It remembers the counts that it let through,
/// and what it withheld: each method's <c>what</c> names that for the page's last paragraph.
/// </summary>
/// <param name="smallest">The fewest units that a count, bin or subgroup may have.</param>
internal sealed class SmallCounts(int smallest)
{
    private readonly List<long> shownUnits = [];
    private readonly List<long> shownRows = [];
    private readonly List<long> shownLosses = [];
    private readonly Dictionary<string, List<long>> shownByGroup = [];
    private readonly SortedSet<string> withheld = new(StringComparer.Ordinal);

    /// <summary>Whether the JSON and CSV beside the page withhold the same.</summary>
    public bool CoversFiles { get; init; }

    /// <summary>Whether anything can be withheld at all.</summary>
    public bool IsOn => smallest > 1;

    /// <summary>A count of units, or null if it is small or close to one already shown.</summary>
    public long? Units(long count, string what) => Admit(shownUnits, count, what);

    /// <summary>A count of rows, or null. It is shown only if the count of the units that they belong to was.</summary>
    public long? Rows(long count, bool unitsAreShown, string what)
    {
        if (unitsAreShown || !IsOn)
            return Admit(shownRows, count, what);
        Withhold(what);
        return null;
    }

    /// <summary>
    /// Which may be shown of the counts that remain at the stages of one flow, given in order of importance. The loss
    /// between any two is as good as shown, so it too must not be close to a count from elsewhere on the page.
    /// </summary>
    public HashSet<long> Stages(IReadOnlyList<long> counts, string what)
    {
        List<long> elsewhere = [.. shownUnits, .. shownLosses];
        HashSet<long> stages = [.. counts.Where(shownUnits.Contains)];
        foreach (long count in counts.Except(shownUnits).ToList())
        {
            long[] losses = [.. stages.Select(stage => Math.Abs(count - stage))];
            if (losses.Any(loss => IsClose(elsewhere, loss)))
            {
                Withhold(what);
            }
            else if (Units(count, what) is not null)
            {
                stages.Add(count);
                shownLosses.AddRange(losses);
            }
        }

        return stages;
    }

    /// <summary>
    /// The counts of units on the two sides of a cutoff. Neither is a part of the other, so they may be close. But
    /// their sum can be taken from a total, so the second is withheld if that is close to a count already shown.
    /// </summary>
    public long?[] UnitsBySide(long below, long above, string what) => AdmitSides(shownUnits, below, above, what);

    /// <summary>Keeps later counts of rows apart from these, which a reader may have from beside the page.</summary>
    public void AssumeRowsShown(IEnumerable<long> counts) => shownRows.AddRange(counts.Where(count => !IsSmall(count)));

    /// <summary>As <see cref="UnitsBySide"/>, for rows. They are shown only if both counts of units were.</summary>
    public long?[] RowsBySide(long below, long above, bool unitsAreShown, string what)
    {
        if (unitsAreShown)
            return AdmitSides(shownRows, below, above, what);
        Withhold(what);
        return [null, null];
    }

    /// <summary>
    /// Whether a group that several tables describe, such as the women below the cutoff, may be described once more.
    /// It may unless it is small, or differs by only a few from that group in an earlier table.
    /// </summary>
    public bool ShowsGroup(string group, long units, string what)
    {
        shownByGroup.TryAdd(group, []);
        return Admit(shownByGroup[group], units, what) is not null;
    }

    /// <summary>Whether a bin or subgroup may be drawn. Its count is never shown, so none can be subtracted.</summary>
    public bool Shows(long units, string what)
    {
        if (IsSmall(units))
            Withhold(what);
        return !IsSmall(units);
    }

    /// <summary>Records that the page leaves something out.</summary>
    public void Withhold(string what) => withheld.Add(what);

    /// <summary>What a check found, without counts if any may be withheld.</summary>
    public string Finding(Diagnostic check) => IsOn ? check.PublicMessage : check.Message;

    /// <summary>What the page says of its privacy. Ask once everything else on it has been made.</summary>
    public string Statement()
    {
        if (!IsOn)
            return "Small counts are not withheld from this page.";

        string rule =
            $"To protect privacy, this page shows no count, bin or subgroup of fewer than "
            + $"{Wording.Count(smallest, "unit")}, and no count that would give one away by subtraction.";
        return withheld.Count == 0
            ? $"{rule} Nothing had to be withheld."
            : $"{rule} Withheld: {string.Join("; ", withheld)}. {WhereToFind}";
    }

    private string WhereToFind => CoversFiles ? "" : " The results in JSON are complete.";

    public bool IsSmall(long count) => count != 0 && count < smallest;

    private bool IsClose(List<long> shown, long count) => shown.Exists(other => IsSmall(Math.Abs(count - other)));

    private long?[] AdmitSides(List<long> shown, long below, long above, string what)
    {
        bool showsBelow = !IsSmall(below) && !IsClose(shown, below);
        bool sumIsClose = showsBelow && IsClose(shown, below + above);
        bool showsAbove = !IsSmall(above) && !IsClose(shown, above) && !sumIsClose;
        if (!showsBelow || !showsAbove)
            Withhold(what);

        long?[] sides = [showsBelow ? below : null, showsAbove ? above : null];
        shown.AddRange(sides.OfType<long>());
        if (showsBelow && showsAbove)
            shown.Add(below + above);
        return sides;
    }

    private long? Admit(List<long> shown, long count, string what)
    {
        if (IsSmall(count) || IsClose(shown, count))
        {
            Withhold(what);
            return null;
        }

        shown.Add(count);
        return count;
    }
}
