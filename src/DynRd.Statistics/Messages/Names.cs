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

    /// <summary>" Did you mean gamma?" when a known name is a slip or two away from the typed one, else nothing.</summary>
    public static string Suggestion(string typed, IEnumerable<string> known)
    {
        string lower = typed.ToLowerInvariant();
        int Slips(string name) => EditDistance(lower, name.ToLowerInvariant());
        string? nearest = typed.Length > 100 ? null : known.MinBy(Slips);
        return nearest is not null && Slips(nearest) <= Math.Min(2, nearest.Length / 2)
            ? $" Did you mean {nearest}?"
            : "";
    }

    private static int EditDistance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        for (int i = 0; i < a.Length; i++)
        {
            int diagonal = row[0]++;
            for (int j = 0; j < b.Length; j++)
            {
                (diagonal, row[j + 1]) = (
                    row[j + 1],
                    Math.Min(Math.Min(row[j], row[j + 1]) + 1, diagonal + (a[i] == b[j] ? 0 : 1))
                );
            }
        }

        return row[b.Length];
    }
}
