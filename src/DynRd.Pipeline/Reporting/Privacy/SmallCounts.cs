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
    private readonly SortedSet<string> withheld = new(StringComparer.Ordinal);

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
            : $"{rule} Withheld: {string.Join("; ", withheld)}. The results in JSON are complete.";
    }

    private bool IsSmall(long count) => count != 0 && count < smallest;

    private long? Admit(List<long> shown, long count, string what)
    {
        if (IsSmall(count) || shown.Exists(other => IsSmall(Math.Abs(count - other))))
        {
            Withhold(what);
            return null;
        }

        shown.Add(count);
        return count;
    }
}
