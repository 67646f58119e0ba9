using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Panels.Codes;

/// <summary>A coding, and one of the codes by which it is found.</summary>
internal sealed record Hit(StoredCoding Coding, SystemCode Code);

/// <summary>
/// Looks up terms among codings. A file may list thousands, so a whole code is found without a search.
/// </summary>
internal sealed class CodeIndex
{
    private readonly SqliteConnection db;
    private readonly List<Hit> all;
    private readonly ILookup<string, Hit> byKey;

    public CodeIndex(SqliteConnection db, IEnumerable<StoredCoding> codings)
    {
        this.db = db;
        all = [.. codings.SelectMany(coding => coding.Codes, (coding, code) => new Hit(coding, code))];
        byKey = all.ToLookup(hit => Key(hit.Code.Code));
    }

    /// <summary>What all the spellings of a code share.</summary>
    public static string Key(string code) =>
        code.Replace(".", "", StringComparison.Ordinal).Replace(' ', '_').ToUpperInvariant();

    public IEnumerable<Hit> Find(CodeTerm term)
    {
        if (term.HasDescendants)
            return new Ancestry(db).Descendants(term, concept => OfConcept(concept).Any()).SelectMany(OfConcept);

        // A concept id's digits mean nothing, and would clash with a prefix such as ICD-9's 250*.
        bool IsFurtherConceptId(Hit hit) =>
            term.System is null && hit.Code.System == SystemNames.Omop && hit.Code.Code != hit.Coding.Code;

        IEnumerable<Hit> candidates = term.IsPrefix
            ? all.Where(hit => !IsFurtherConceptId(hit))
            : byKey[Key(term.Code)].Union(byKey[Key(term.Text)]);
        return candidates.Where(hit => term.Matches(hit.Code));
    }

    private IEnumerable<Hit> OfConcept(string id) => byKey[id].Where(hit => hit.Code.System == SystemNames.Omop);
}
