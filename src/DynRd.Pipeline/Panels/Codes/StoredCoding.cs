using Dapper;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Panels.Codes;

/// <summary>The codes that some records of a table share. A column that is empty, or absent, is the empty text.</summary>
internal sealed class StoredCoding
{
    /// <summary>The columns that tell apart records of one <c>code</c>. A database of 1.0.0 has only the last.</summary>
    private static readonly string[] FurtherColumns = ["system", "codings", "other_codes"];

    private StoredCoding(string table, string code, Dictionary<string, string> further)
    {
        Table = table;
        Code = code;
        Further = further;
    }

    public string Table { get; }

    public string Code { get; }

    /// <summary>By name, the further columns that the table has.</summary>
    public IReadOnlyDictionary<string, string> Further { get; }

    /// <summary>Every code that finds these records, their own first.</summary>
    public IReadOnlyList<SystemCode> Codes { get; private set; } = [];

    /// <summary>The different codings in a table, which are few however many records it has.</summary>
    public static List<StoredCoding> ReadAll(SqliteConnection db, string table)
    {
        IEnumerable<string> present = db.Query<string>("SELECT name FROM pragma_table_info(@table)", new { table });
        string[] columns = [.. FurtherColumns.Intersect(present)];
        var systems = new Dictionary<string, string>();
        var codings = new List<StoredCoding>();
        string query = $"SELECT DISTINCT code, {string.Join(", ", columns)} FROM {table}";
        foreach (IDictionary<string, object?> row in db.Query(query))
        {
            var coding = new StoredCoding(
                table,
                $"{row["code"]}",
                columns.ToDictionary(name => name, name => $"{row[name]}")
            );
            coding.Codes = coding.ReadCodes(systems);
            codings.Add(coding);
        }

        return codings;
    }

    private List<SystemCode> ReadCodes(Dictionary<string, string> systemBySpelling)
    {
        SystemCode CodeIn(string spelling, string code)
        {
            if (!systemBySpelling.ContainsKey(spelling))
                systemBySpelling[spelling] = SystemNames.Of(spelling);
            return SystemCode.Of(systemBySpelling[spelling], code, isDiagnosis: Table == "diagnoses");
        }

        List<SystemCode> codes = [CodeIn(Further.GetValueOrDefault("system", ""), Code)];
        foreach (string coding in Words("codings"))
        {
            int bar = coding.LastIndexOf('|');
            codes.Add(CodeIn(coding[..Math.Max(bar, 0)], coding[(bar + 1)..]));
        }

        foreach (string other in Words("other_codes").Where(other => !codes.Exists(known => known.Code == other)))
            codes.Add(CodeIn(SystemNames.Unknown, other));
        return codes;
    }

    private string[] Words(string column) =>
        Further.GetValueOrDefault(column, "").Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
