using Dapper;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Output;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Panels.Codes;

/// <summary>Lists an extract's codes with their counts and units, all of them or those that a text finds.</summary>
internal sealed class CodeSearch
{
    private const int MostOtherCodes = 4;

    private static readonly Field<Listed>[] Printed =
    [
        new("table", each => each.Table),
        new("code", each => each.Code),
        new("system", each => each.System == SystemNames.Unknown ? null : each.System),
        new("label", each => each.Label),
        new("rows", each => each.Rows),
        new("patients", each => each.Patients),
        new("units", each => each.Units),
        new("other_codes", each => each.OtherCodes),
    ];

    private readonly SqliteConnection db;
    private readonly string table;
    private readonly List<StoredCoding> codings;

    private CodeSearch(SqliteConnection db, string table)
    {
        this.db = db;
        this.table = table;
        codings = StoredCoding.ReadAll(db, table);
    }

    private string SystemColumn => codings[0].Further.ContainsKey("system") ? "coalesce(system, '')" : "''";

    /// <summary>A row for each code of each system, by table and then the commonest first.</summary>
    /// <param name="db">The database, which is only read.</param>
    /// <param name="text">Words of a label, the start of a code, or a term of a code set; empty for all.</param>
    /// <exception cref="DynRdException">The database holds no extract.</exception>
    public static ResultTable Find(SqliteConnection db, string text)
    {
        HealthTables.Require(db);
        string[] tables = [HealthTables.Readings, HealthTables.Treatments, HealthTables.Diagnoses];
        List<Listed> found = [.. tables.Where(db.HasTable).SelectMany(table => new CodeSearch(db, table).Find(text))];
        return ResultTable.Of(found, Printed);
    }

    private static CodeTerm TermOf(string text)
    {
        try
        {
            bool isWhole = text.EndsWith('*') || CodeTerm.Parse(text).HasDescendants;
            return CodeTerm.Parse(isWhole ? text : text + "*");
        }
        catch (FormatException fault)
        {
            throw new OptionsException($"The text to find {fault.Message}");
        }
    }

    private List<Listed> Find(string text)
    {
        if (codings.Count == 0)
            return [];
        if (text is "" or "*")
            return Count(codings, hits: []);

        List<Hit> hits = [.. new CodeIndex(db, codings).Find(TermOf(text))];
        return Count([.. hits.Select(hit => hit.Coding).Union(Labelled(text))], hits);
    }

    /// <summary>
    /// The codings whose code has a label with all the words, or starts with them in another letter case.
    /// </summary>
    private IEnumerable<StoredCoding> Labelled(string text)
    {
        string[] words = text.TrimEnd('*').Split(' ', StringSplitOptions.RemoveEmptyEntries);
        bool Fits(Listed each) =>
            words.All(word => each.Label?.Contains(word, StringComparison.OrdinalIgnoreCase) == true)
            || each.Code.StartsWith(text, StringComparison.OrdinalIgnoreCase);

        HashSet<(string Code, string System)> labelled =
        [
            .. db.Query<Listed>($"SELECT DISTINCT code, {SystemColumn} AS system, label FROM {table}")
                .Where(Fits)
                .Select(each => (each.Code, SystemNames.Of(each.System))),
        ];
        return codings.Where(coding => labelled.Contains((coding.Code, coding.Codes[0].System)));
    }

    private List<Listed> Count(List<StoredCoding> found, List<Hit> hits)
    {
        string units = table == HealthTables.Readings ? "group_concat(DISTINCT measure_unit)" : "NULL";
        string query = $"""
            SELECT code, {SystemNameSql()} AS system, min(label) AS label, {units} AS units,
                   count(*) AS rows, count(DISTINCT patient) AS patients
            FROM {table}
            WHERE {new CodeMatch(codings, [.. found], notes: []).Sql(table)}
            GROUP BY 1, 2
            ORDER BY rows DESC, 1, 2
            """;

        // Those that the text found come first, since they are why the row is listed.
        ILookup<(string, string), SystemCode> others = hits.Concat(
                found.SelectMany(each => each.Codes, (each, code) => new Hit(each, code))
            )
            .Where(hit => hit.Code != hit.Coding.Codes[0])
            .ToLookup(hit => (hit.Coding.Codes[0].System, hit.Coding.Code), hit => hit.Code);
        return
        [
            .. db.Query<Listed>(query)
                .Select(each =>
                    each with
                    {
                        Table = table,
                        OtherCodes = Some([.. others[(each.System, each.Code)].Distinct()]),
                    }
                ),
        ];
    }

    private static string? Some(SystemCode[] codes)
    {
        string more = codes.Length > MostOtherCodes ? " ..." : "";
        return codes.Length == 0 ? null : string.Join(' ', codes.Take(MostOtherCodes)) + more;
    }

    /// <summary>The expression for a record's system, under which two spellings of one are counted together.</summary>
    private string SystemNameSql()
    {
        IEnumerable<string> cases = codings
            .Select(coding => coding.Text("system"))
            .Distinct()
            .Select(spelling => $"WHEN {SqlText.Literal(spelling)} THEN {SqlText.Literal(SystemNames.Of(spelling))}");
        return $"CASE {SystemColumn} {string.Join(' ', cases)} END";
    }

    /// <summary>One code of one system, in one table.</summary>
    private sealed record Listed
    {
        public string Table { get; init; } = "";

        public string Code { get; init; } = "";

        public string System { get; init; } = "";

        public string? Label { get; init; }

        public long Rows { get; init; }

        public long Patients { get; init; }

        public string? Units { get; init; }

        public string? OtherCodes { get; init; }
    }
}
