using System.Globalization;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>A row of column names. They are compared by their letters and digits alone, in lower case.</summary>
internal sealed class Headings(string[] names)
{
    /// <summary>The place of a column that the file lacks. Its cells are all empty.</summary>
    public const int Absent = -1;

    private readonly string[] keys = Array.ConvertAll(names, Key);

    /// <summary>The first of these columns that is there, or <see cref="Absent"/>.</summary>
    public int this[params string[] wanted] =>
        wanted.Select(name => Array.IndexOf(keys, Key(name))).FirstOrDefault(column => column != Absent, Absent);

    public int Count => names.Length;

    /// <summary>A letter with an accent is left out, also where the accent is a character of its own.</summary>
    public static string Key(string name)
    {
        bool IsAccent(int place) => char.GetUnicodeCategory(name, place) == UnicodeCategory.NonSpacingMark;
        bool IsPlain(char letter, int place) =>
            char.IsAsciiLetterOrDigit(letter) && (place + 1 == name.Length || !IsAccent(place + 1));

        return string.Concat(name.Where(IsPlain)).ToLowerInvariant();
    }

    public string Name(int column) => names[column];

    public bool HasAll(params string[] wanted) => Array.TrueForAll(wanted, name => this[name] != Absent);

    public bool HasAny(params string[] wanted) => this[wanted] != Absent;

    /// <summary>The first column whose name starts with any of these, or <see cref="Absent"/>.</summary>
    public int Starting(params string[] starts)
    {
        bool StartsSo(string key) => starts.Any(start => key.StartsWith(Key(start), StringComparison.Ordinal));
        return Array.FindIndex(keys, StartsSo);
    }

    /// <summary>Whether any of these is part of a column's name.</summary>
    public bool Mentions(int column, params string[] words) =>
        words.Any(word => keys[column].Contains(Key(word), StringComparison.Ordinal));

    public bool HasStarting(params string[] starts) => Starting(starts) != Absent;
}
