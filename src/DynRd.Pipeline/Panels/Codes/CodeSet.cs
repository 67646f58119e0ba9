using DynRd.Statistics;

namespace DynRd.Pipeline.Panels.Codes;

/// <summary>
/// The codes that an option names, with its files read. <see cref="CodeFinder"/> finds their records.
/// </summary>
internal sealed class CodeSet
{
    private const char FileMark = '@';

    private readonly string[] items;

    private CodeSet(string[] items, IEnumerable<CodeTerm> terms)
    {
        this.items = items;
        Terms = [.. terms.DistinctBy(term => term.Text)];
    }

    public static CodeSet Empty { get; } = new(items: [], terms: []);

    public IReadOnlyList<CodeTerm> Terms { get; }

    public bool IsEmpty => Terms.Count == 0;

    /// <param name="texts">An option's values. An item of a study's list may itself hold several, with commas.</param>
    /// <param name="files">Reads the items that start with @.</param>
    /// <exception cref="FormatException">With the rest of a sentence that starts with the option.</exception>
    public static CodeSet Parse(IReadOnlyList<string> texts, CodeFiles? files)
    {
        IEnumerable<CodeTerm> TermsOf(string item)
        {
            if (item[0] != FileMark)
                return [CodeTerm.Parse(item)];
            return files?.Read(item[1..].Trim()) ?? throw new FormatException("cannot name a file here.");
        }

        string[] items = Array.ConvertAll(string.Join(',', texts).Split(','), OptionText.NotEmpty);
        return new CodeSet(items, items.SelectMany(TermsOf));
    }

    /// <summary>Whether it holds a word that stands for no code, such as <c>death</c>, in any letter case.</summary>
    public bool Has(string word) => Terms.Any(term => term.Text.Equals(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>The set without such words.</summary>
    public CodeSet Without(params string[] words)
    {
        bool IsKept(string text) => !words.Contains(text, StringComparer.OrdinalIgnoreCase);

        return new CodeSet(Array.FindAll(items, IsKept), Terms.Where(term => IsKept(term.Text)));
    }

    /// <summary>As it was given, with its files by name.</summary>
    public override string ToString() => string.Join(',', items);
}
