using System.Text.RegularExpressions;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;

namespace DynRd.Pipeline.Panels.Codes;

/// <summary>
/// Finds records that a set leaves out, though one of its terms was probably meant for them. Published lists write
/// E11, E11.x or I60-I69 for all the codes below these, and a spreadsheet makes 38.9 of 038.9 and 434.1 of 434.10.
/// A drug's name may be in another letter case.
/// </summary>
internal static partial class NearMisses
{
    private const int CategoryLength = 3;

    /// <summary>Null if there are none.</summary>
    /// <param name="set">The codes.</param>
    /// <param name="leftOut">The codings that it does not find.</param>
    /// <param name="optionKey">The option that gave it.</param>
    public static Note? Of(CodeSet set, IEnumerable<StoredCoding> leftOut, string optionKey)
    {
        ILookup<string, SystemCode> byStem = (
            from code in leftOut.SelectMany(coding => coding.Codes).Distinct()
            from stem in StemsOf(code)
            select (stem, code)
        ).ToLookup(each => each.stem, each => each.code, StringComparer.OrdinalIgnoreCase);

        IEnumerable<string> misses =
            from term in set.Terms
            where !term.IsPrefix && !term.HasDescendants
            let missed = StemsOf(term, byStem)
                .SelectMany(stem => byStem[stem])
                .FirstOrDefault(code => term.System is null || term.System == code.System)
            where missed is not null
            select $"{term.Text} does not find {missed.Code}";
        List<string> examples = [.. misses];
        return examples.Count == 0 ? null : MeasureNotes.NearMisses(optionKey, examples);
    }

    /// <summary>The code without its leading zeros and, if it is ICD's, its category and each code between.</summary>
    private static IEnumerable<string> StemsOf(SystemCode code)
    {
        string[] spellings = code.Dotted is null ? [] : [code.Dotted, code.Undotted!];
        IEnumerable<string> above =
            from spelling in spellings
            from length in Enumerable.Range(1, spelling.Length)
            where length >= CategoryLength
            select spelling[..length];
        return above.Append(code.Code).SelectMany(stem => new[] { stem, stem.TrimStart('0') }).Distinct();
    }

    private static IEnumerable<string> StemsOf(CodeTerm term, ILookup<string, SystemCode> byStem)
    {
        if (CategoryRange().Match(term.Code) is not { Success: true } range)
            return [term.Code, term.Code.Replace(' ', '_'), Wildcard().Replace(term.Code, "")];

        bool IsInRange(string stem) =>
            stem.Length == CategoryLength
            && StringComparer.OrdinalIgnoreCase.Compare(stem, range.Groups["from"].Value) >= 0
            && StringComparer.OrdinalIgnoreCase.Compare(stem, range.Groups["to"].Value) <= 0;

        return byStem.Select(same => same.Key).Where(IsInRange);
    }

    [GeneratedRegex(@"^(?<from>\w[0-9]{2})(\.x)? ?[-–] ?(?<to>\w[0-9]{2})(\.x)?$", RegexOptions.IgnoreCase)]
    private static partial Regex CategoryRange();

    [GeneratedRegex(@"(?<=[0-9])\.?(x+|%|-)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Wildcard();
}
