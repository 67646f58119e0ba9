using Dapper;
using DynRd.Pipeline.Ingestion.Health;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Panels.Codes;

/// <summary>The codes that some records of a table share.</summary>
internal sealed class StoredCoding
{
    /// <summary>
    /// The columns that tell apart records of one <c>code</c>. A database of 1.0.0 has only the last.
    /// </summary>
    private static readonly string[] FurtherColumns = ["system", "codings", "order_codings", "kind", "other_codes"];

    private readonly List<SystemCode> codes = [];

    private StoredCoding(string table, IDictionary<string, object?> row)
    {
        Table = table;
        Code = $"{row["code"]}";
        Further = FurtherColumns.Where(row.ContainsKey).ToDictionary(name => name, name => $"{row[name]}");
        Add(Text("system"), Code);
        foreach (string coding in Words("codings").Concat(Words("order_codings")))
        {
            int bar = coding.LastIndexOf('|');
            Add(system: coding[..Math.Max(bar, 0)], code: coding[(bar + 1)..]);
        }

        foreach (string other in Words("other_codes").Where(other => !codes.Exists(known => known.Code == other)))
            Add(SystemNames.Unknown, other);
    }

    public string Table { get; }

    public string Code { get; }

    /// <summary>By name, the further columns that the table has. One that is null is the empty text.</summary>
    public IReadOnlyDictionary<string, string> Further { get; }

    /// <summary>Every code that finds these records: their own first, and a drug's ingredients last.</summary>
    public IReadOnlyList<SystemCode> Codes => codes;

    /// <summary>The different codings in a table, which are few however many records it has.</summary>
    public static List<StoredCoding> ReadAll(SqliteConnection db, string table)
    {
        IEnumerable<string> present = db.Query<string>("SELECT name FROM pragma_table_info(@table)", new { table });
        string query = $"SELECT DISTINCT code, {string.Join(", ", FurtherColumns.Intersect(present))} FROM {table}";
        List<StoredCoding> codings =
        [
            .. db.Query(query).Cast<IDictionary<string, object?>>().Select(row => new StoredCoding(table, row)),
        ];

        List<StoredCoding> drugs = codings.FindAll(coding => coding.Text("kind") == "drug");
        if (drugs.Count > 0)
        {
            ILookup<string, SystemCode> ingredients = new Ancestry(db).Ingredients();
            drugs.ForEach(drug => drug.AddIngredients(ingredients));
        }

        return codings;
    }

    /// <summary>A further column's value; empty if it has none, or the table lacks it.</summary>
    public string Text(string column) => Further.GetValueOrDefault(column, "");

    private string[] Words(string column) => Text(column).Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private void Add(string system, string code) =>
        codes.Add(SystemCode.Of(SystemNames.Of(system), code, isDiagnosis: Table == HealthTables.Diagnoses));

    private void AddIngredients(ILookup<string, SystemCode> byConcept)
    {
        IEnumerable<SystemCode> concepts = codes.Where(code => code.System == SystemNames.Omop);
        SystemCode[] ingredients = [.. concepts.SelectMany(concept => byConcept[concept.Code]).Except(codes)];
        codes.AddRange(ingredients);
    }
}
