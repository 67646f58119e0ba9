using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Values;

/// <summary>Tidies and matches the names of columns.</summary>
internal static class ColumnNames
{
    private static readonly string[] People = ["unit", "patient", "subject", "person", "participant", "member"];

    /// <summary>With single spaces for any run of spaces, line breaks and control characters, and none at the ends.</summary>
    public static string Tidy(string name)
    {
        char[] letters = name.ToCharArray();
        for (int i = 0; i < letters.Length; i++)
            letters[i] = char.IsWhiteSpace(letters[i]) || char.IsControl(letters[i]) ? ' ' : letters[i];
        return string.Join(' ', new string(letters).Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>The place of a name among tidy ones: as spelt, else in any case, else also with spaces for underscores; or -1.</summary>
    public static int Find(IReadOnlyList<string> names, string name)
    {
        name = Tidy(name);
        int found = -1,
            closest = 0;
        for (int i = 0; i < names.Count; i++)
        {
            int closeness =
                names[i].Length != name.Length ? 0
                : names[i] == name ? 3
                : Same(names[i], name) ? 2
                : Same(names[i].Replace(' ', '_'), name.Replace(' ', '_')) ? 1
                : 0;
            if (closeness > closest)
                (found, closest) = (i, closeness);
        }

        return found;
    }

    public static bool Same(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    public static DynRdException Unknown(string file, string name, OptionName option, IReadOnlyList<string> names) =>
        new(
            $"{file} has no column {name}, which {option} names.{Names.Suggestion(name, names)} Its columns are {List(names)}."
        );

    public static string List(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(30)) + (names.Count > 30 ? $" and {Wording.Count(names.Count - 30)} more" : "");

    /// <summary>Whether a name such as patient, visit_id or SubjectID says that its column holds ids.</summary>
    public static bool SaysId(string name)
    {
        string[] words = name.ToLowerInvariant().Split([' ', '_', '.', '-']);
        if (words is ["has" or "is" or "valid", _, ..])
            return false;
        string joined = string.Concat(words);
        return words[0] is "id"
            || words[^1] is "id" or "mrn" or "identifier"
            || name is [.., >= 'a' and <= 'z', 'I', 'd' or 'D']
            || joined is "pid" or "ptid" or "patid" or "subjid" or "usubjid"
            || Array.Exists(People, noun =>
                joined.StartsWith(noun, StringComparison.Ordinal)
                && joined[noun.Length..] is "" or "id" or "no" or "nr" or "num" or "number" or "code" or "key"
            );
    }

    /// <summary>Whether a name such as visit_date says that its column holds dates.</summary>
    public static bool SaysDate(string name)
    {
        string lower = name.ToLowerInvariant();
        string[] words = lower.Split([' ', '_', '.', '-']);
        return words[^1] is not ("id" or "key")
            && (
                Array.Exists(words, word => word is "date" or "datetime" or "datum" or "fecha")
                || name.EndsWith("Date", StringComparison.Ordinal)
            );
    }
}
