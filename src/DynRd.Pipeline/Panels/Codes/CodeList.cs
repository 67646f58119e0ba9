using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Health.Csv;
using DynRd.Statistics;

namespace DynRd.Pipeline.Panels.Codes;

/// <summary>A table of codes: one column alone, or a column headed <c>code</c> and perhaps one of systems.</summary>
internal sealed class CodeList
{
    /// <summary>More than the titles above any header.</summary>
    private const int RowsToSearch = 10;

    private static readonly string[] CodeHeadings = ["code", "codes", "concept_id", "itemid", "concept_code"];
    private static readonly string[] SystemHeadings = ["system", "code_system", "vocabulary_id", "vocabulary"];

    private readonly RowReader reader;
    private readonly List<Row> rows = [];

    private CodeList(RowReader reader) => this.reader = reader;

    /// <exception cref="DynRdException">A row is at fault, or it is not clear which column holds the codes.</exception>
    public static List<CodeTerm> Read(RowReader reader)
    {
        var list = new CodeList(reader);
        list.ReadRows();
        List<CodeTerm> terms = list.ReadTerms();
        if (terms.Count == 0)
            throw new DynRdException($"{reader.Name} holds no codes. Give it one on each line.");
        return terms;
    }

    /// <summary>A usual heading, or else the only one that ends so, as <c>icd10_code</c> does.</summary>
    private static int CodeColumn(Row header)
    {
        static bool EndsInCode(string name) => Headings.Key(name).EndsWith("code", StringComparison.Ordinal);

        int usual = new Headings(header.Cells)[CodeHeadings];
        if (usual != Headings.Absent || header.Cells.Count(EndsInCode) != 1)
            return usual;
        return Array.FindIndex(header.Cells, EndsInCode);
    }

    private void ReadRows()
    {
        if (reader.Columns is { } declared)
            rows.Add(new Row(Line: 0, [.. declared]));
        while (reader.Read())
        {
            if (reader.Fault is { } fault)
                throw new DynRdException($"{reader.Name} {reader.Place} {reader.Line} {fault}.");
            if (reader.CountFilled(limit: 1) > 0 && !reader[0].ToString().StartsWith('#'))
                rows.Add(new Row(reader.Line, reader.Texts()));
        }
    }

    private List<CodeTerm> ReadTerms()
    {
        int header = rows.FindIndex(0, Math.Min(rows.Count, RowsToSearch), row => CodeColumn(row) != Headings.Absent);
        if (header >= 0)
            return ReadUnder(rows[header], rows.Skip(header + 1));
        if (rows.Exists(row => row.Cells.Skip(1).Any(cell => cell != "")))
        {
            throw new DynRdException(
                $"{reader.Name} has several columns, and none is headed code. Add that heading above the codes."
            );
        }

        return rows.ConvertAll(row => Term(row, row.Cells[0]));
    }

    private List<CodeTerm> ReadUnder(Row header, IEnumerable<Row> body)
    {
        var headings = new Headings(header.Cells);
        int code = CodeColumn(header);
        int system = headings[SystemHeadings];
        int icdVersion = headings["icd_version"];
        int descendants = headings["descendants", "include_descendants"];
        int excluded = headings["exclude", "excluded", "is_excluded"];
        bool holdsConcepts = code == headings["concept_id"];

        string TextOf(Row row)
        {
            if (row.IsTicked(excluded))
                throw Refuse(row, "excludes a code, which a list cannot do. List only the codes that count.");
            if (holdsConcepts)
                return row.IsTicked(descendants) ? $"descendants:{row[code]}" : $"{SystemNames.Omop}|{row[code]}";
            if (row[icdVersion] != "")
                return $"icd{row[icdVersion]}|{row[code]}";
            return row[system] == "" ? row[code] : $"{row[system]}|{row[code]}";
        }

        return [.. body.Where(row => row[code] != "").Select(row => Term(row, TextOf(row)))];
    }

    private CodeTerm Term(Row row, string text)
    {
        try
        {
            return CodeTerm.Parse(text) with { IsFromFile = true };
        }
        catch (FormatException fault)
        {
            throw Refuse(row, fault.Message);
        }
    }

    private DynRdException Refuse(Row row, string problem) => new($"{reader.Name} {reader.Place} {row.Line} {problem}");

    /// <summary>A row of the file that is not empty.</summary>
    private sealed record Row(long Line, string[] Cells)
    {
        /// <summary>Empty for a column that the row lacks.</summary>
        public string this[int column] => Cells.ElementAtOrDefault(column) ?? "";

        public bool IsTicked(int column) => this[column].ToLowerInvariant() is "true" or "yes" or "y" or "1";
    }
}
