using System.Text;

namespace DynRd.Statistics;

/// <summary>The spelling that users see for a choice: <c>Interval.BiasAware</c> is <c>bias-aware</c>.</summary>
internal static class Names
{
    public static string Name(this Enum choice)
    {
        var name = new StringBuilder();
        foreach (char letter in choice.ToString())
        {
            if (char.IsUpper(letter) && name.Length > 0)
                name.Append('-');
            name.Append(char.ToLowerInvariant(letter));
        }

        return name.ToString();
    }

    public static string[] All<T>()
        where T : struct, Enum => Array.ConvertAll(Enum.GetValues<T>(), choice => choice.Name());

    public static T? Find<T>(string name)
        where T : struct, Enum
    {
        foreach (T choice in Enum.GetValues<T>())
        {
            if (choice.Name().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
                return choice;
        }

        return null;
    }

    /// <summary>
    /// " Did you mean gamma?" when a known name is a slip or two away from the typed one, else nothing.
    /// </summary>
    public static string Suggestion(string typed, IEnumerable<string> known) =>
        Nearest(typed, known) is { } nearest ? $" Did you mean {nearest}?" : "";

    /// <summary>The known name that is a slip or two away from the typed one, if any is.</summary>
    public static string? Nearest(string typed, IEnumerable<string> known)
    {
        const int LongestCompared = 100;
        const int MostSlips = 2;
        if (typed.Length > LongestCompared)
            return null;
        int Slips(string name) => EditDistance(typed.ToLowerInvariant(), name.ToLowerInvariant());
        string? nearest = known.MinBy(Slips);
        if (nearest is null || Slips(nearest) > Math.Min(MostSlips, nearest.Length / 2))
            return null;
        return nearest;
    }

    /// <summary>Levenshtein's distance, keeping one row of its table.</summary>
    private static int EditDistance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 0; i < a.Length; i++)
        {
            int diagonal = row[0];
            row[0] = i + 1;
            for (int j = 0; j < b.Length; j++)
            {
                int bySubstitution = diagonal + (a[i] == b[j] ? 0 : 1);
                int byInsertionOrDeletion = Math.Min(row[j], row[j + 1]) + 1;
                diagonal = row[j + 1];
                row[j + 1] = Math.Min(bySubstitution, byInsertionOrDeletion);
            }
        }

        return row[b.Length];
    }
}
