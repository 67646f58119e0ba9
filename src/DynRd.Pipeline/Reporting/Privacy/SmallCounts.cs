using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Privacy;

/// <summary>The one gate through which a page's counts, bins and subgroups pass. It remembers what it let through.</summary>
internal sealed class SmallCounts(int smallest)
{
    private readonly List<long> units = [],
        rows = [];
    private readonly SortedSet<string> withheld = new(StringComparer.Ordinal);

    /// <summary>Whether anything can be withheld at all.</summary>
    public bool IsOn => smallest > 1;

    /// <summary>What the page says of itself, once everything else on it has been made.</summary>
    public string Statement =>
        !IsOn
            ? "Small counts are not withheld from this page."
            : $"To protect privacy, this page shows no count, bin or subgroup of fewer than {Wording.Count(smallest, "unit")}, and no count "
                + "that would give one away by subtraction. "
                + (
                    withheld.Count == 0
                        ? "Nothing had to be withheld."
                        : $"Withheld: {string.Join("; ", withheld)}. The results in JSON are complete."
                );

    /// <summary>A count of units, or null if it is small or close to one already shown.</summary>
    public long? Units(long count, string what) => Admit(units, count, what);

    /// <summary>A count of rows, which is shown only if the count of the units that they belong to was.</summary>
    public long? Rows(long count, bool unitsAreShown, string what) =>
        Allows(unitsAreShown || !IsOn, what) ? Admit(rows, count, what) : null;

    /// <summary>Whether a bin or subgroup may be drawn. Its count is never shown, so it cannot be subtracted from anything.</summary>
    public bool Shows(long units, string what) => Allows(units == 0 || units >= smallest, what);

    /// <summary>Gives back <paramref name="safe"/>, and if it is false notes what is withheld.</summary>
    public bool Allows(bool safe, string what)
    {
        if (!safe)
            withheld.Add(what);
        return safe;
    }

    /// <summary>What a check found, without counts if any may be withheld.</summary>
    public string Finding(Diagnostic check) => IsOn ? CheckWording.PublicMessage(check) : check.Message;

    private long? Admit(List<long> shown, long count, string what)
    {
        if (!Shows(count, what) || !shown.TrueForAll(other => Shows(Math.Abs(count - other), what)))
            return null;
        shown.Add(count);
        return count;
    }
}
