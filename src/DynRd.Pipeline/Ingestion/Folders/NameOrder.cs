using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Ingestion.Folders;

/// <summary>Names in the order in which people list them, and the same on every system: day9 before day10.</summary>
internal static partial class NameOrder
{
    /// <summary>More digits than a time to the nanosecond has.</summary>
    private const int WidestNumber = 30;

    public static IComparer<string> Comparer { get; } = Comparer<string>.Create(Compare);

    /// <summary>What the names of a series share: visits-#-#.csv for visits-2025-01.csv.</summary>
    public static string Series(string path) => Number().Replace(Path.GetFileName(path), "#");

    private static int Compare(string one, string other)
    {
        int order = string.CompareOrdinal(Padded(one), Padded(other));
        return order == 0 ? string.CompareOrdinal(one, other) : order;
    }

    private static string Padded(string name) =>
        Number().Replace(name.Replace('\\', '/').ToLowerInvariant(), digits => digits.Value.PadLeft(WidestNumber, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();
}
