using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Pipeline.Panels.Codes;

/// <summary>The records that a <see cref="CodeSet"/> finds in a database as it now is.</summary>
/// <param name="all">The codings of the tables that were searched.</param>
/// <param name="found">Those of them that match.</param>
/// <param name="notes">What the set may have missed.</param>
internal sealed class CodeMatch(IReadOnlyList<StoredCoding> all, HashSet<StoredCoding> found, IReadOnlyList<Note> notes)
{
    private const int ItemsOnALine = 8;

    /// <summary>The tables in which it finds any.</summary>
    public IReadOnlyList<string> Tables { get; } = [.. all.Where(found.Contains).Select(each => each.Table).Distinct()];

    public IReadOnlyList<Note> Notes => notes;

    /// <summary>The condition on a table's columns. It lists what was found, and so needs no other table.</summary>
    public string Sql(string table)
    {
        List<IGrouping<string, StoredCoding>> byCode =
        [
            .. all.Where(coding => coding.Table == table)
                .GroupBy(coding => coding.Code)
                .Where(same => same.Any(found.Contains))
                .OrderBy(same => same.Key, StringComparer.Ordinal),
        ];
        if (byCode.Count == 0)
            return "0";

        string hasCode = $"code IN ({List(byCode.Select(same => SqlText.Literal(same.Key)))})";
        StoredCoding[] shared = [.. byCode.Where(same => !same.All(found.Contains)).SelectMany(same => same)];
        return shared.Length == 0 ? hasCode : $"({hasCode} AND {NoneOfTheOthers(shared)})";
    }

    private static string List(IEnumerable<string> items) =>
        string.Join(",\n        ", items.Chunk(ItemsOnALine).Select(line => string.Join(", ", line)));

    /// <summary>
    /// Where only some records of a code match, leaves out the rest by as few columns as tell them apart.
    /// </summary>
    private string NoneOfTheOthers(StoredCoding[] shared)
    {
        static string Row(StoredCoding coding, string[] columns)
        {
            IEnumerable<string> values = columns.Select(name => coding.Further[name]).Prepend(coding.Code);
            return $"({string.Join(", ", values.Select(SqlText.Literal))})";
        }

        bool TellsApart(string[] columns) =>
            shared.GroupBy(coding => Row(coding, columns)).All(same => same.DistinctBy(found.Contains).Count() == 1);

        string[] every = [.. shared[0].Further.Keys];
        string[] fewest = every.Select(name => new[] { name }).FirstOrDefault(TellsApart, every);
        string names = string.Join(", ", fewest.Select(name => $"coalesce({name}, '')"));
        IEnumerable<string> others = shared.Except(found).Select(coding => Row(coding, fewest)).Distinct();
        return $"(code, {names}) NOT IN (VALUES {List(others.Order(StringComparer.Ordinal))})";
    }
}
