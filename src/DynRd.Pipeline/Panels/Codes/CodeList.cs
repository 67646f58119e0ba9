using System.Text.RegularExpressions;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Health.Csv;
using DynRd.Statistics;

namespace DynRd.Pipeline.Panels.Codes;

/// <summary>A table of codes: one column alone, or a column headed <c>code</c> and perhaps one of systems.</summary>
internal sealed partial class CodeList
{
    /// <summary>More than the titles above any header.</summary>
    private const int RowsToSearch = 10;

    private static readonly string[] CodeHeadings = ["code", "codes", "concept_id", "itemid", "concept_code"];
    private static readonly string[] SystemHeadings =
    [
        "system",
        "code_system",
        "coding_system",
        "vocabulary_id",
        "vocabulary",
    ];

    private readonly RowReader reader;
    private List<Row> rows = [];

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
        static bool EndsInCode(string name) =>
            Headings.Key(name).EndsWith("code", StringComparison.Ordinal)
            && !name.Contains('/', StringComparison.Ordinal);

        int usual = new Headings(header.Cells)[CodeHeadings];
        if (usual != Headings.Absent || header.Cells.Count(EndsInCode) != 1)
            return usual;
        return Array.FindIndex(header.Cells, EndsInCode);
    }

    /// <summary>
    /// Without the marks, as in <c>'038.9</c> and <c>="038.9"</c>, that keep a code's zeros in Excel.
    /// </summary>
    private static string Unguarded(string cell) => cell.TrimStart('=').Trim('\'', '"');

    [GeneratedRegex(@"(^|[|:])[0-9]([.,][0-9]+)?E\+[0-9]+$", RegexOptions.IgnoreCase)]
    private static partial Regex RoundedNumber();

    private void ReadRows()
    {
        if (reader.Columns is { } declared)
            rows.Add(new Row(Line: 0, [.. declared]));
        while (reader.Read())
        {
            if (reader.Fault is { } fault)
                throw new DynRdException($"{reader.Name} {reader.Place} {reader.Line} {fault}.");
            if (reader.CountFilled(limit: 1) > 0 && !reader[0].ToString().StartsWith('#'))
                rows.Add(new Row(reader.Line, Array.ConvertAll(reader.Texts(), Unguarded)));
        }

        // A bar parts a system from its code, unless it parts the headings too.
        bool hasWideHeader = rows.Exists(row => row.Cells.Length > 1 && CodeColumn(row) != Headings.Absent);
        if (reader is DelimitedReader { Delimiter: '|' } && !hasWideHeader)
            rows = rows.ConvertAll(row => row with { Cells = [string.Join('|', row.Cells)] });
    }

    private List<CodeTerm> ReadTerms()
    {
        int header = rows.FindIndex(0, Math.Min(rows.Count, RowsToSearch), row => CodeColumn(row) != Headings.Absent);
        if (header >= 0)
            return ReadUnder(rows[header], rows.Skip(header + 1));
        int column = UnheadedCodeColumn();
        return [.. rows.Where(row => row[column] != "").Select(row => Term(row, row[column]))];
    }

    /// <summary>The only column, or the only one with a digit and no space in each cell, as beside labels.</summary>
    private int UnheadedCodeColumn()
    {
        static bool IsLikeACode(string cell) => cell.Any(char.IsAsciiDigit) && !cell.Any(char.IsWhiteSpace);

        if (rows.TrueForAll(row => row.Cells.Skip(1).All(cell => cell == "")))
            return 0;

        // A column with a code in only some of its cells may hold further codes, which must not be lost.
        int[] withCodes =
        [
            .. Enumerable
                .Range(0, rows.Max(row => row.Cells.Length))
                .Where(column => rows.Exists(row => IsLikeACode(row[column]))),
        ];
        if (withCodes is [int only] && rows.TrueForAll(row => IsLikeACode(row[only])))
            return only;
        throw new DynRdException(
            $"{reader.Name} has several columns, and none is headed code. Put one code on each line, under "
                + $"that heading."
        );
    }

    private List<CodeTerm> ReadUnder(Row header, IEnumerable<Row> body)
    {
        var headings = new Headings(header.Cells);
        int code = CodeColumn(header);
        int system = headings[SystemHeadings];
        int icdVersion = headings["icd_version"];
        int descendants = headings["descendants", "include_descendants"];
        int excluded = headings["exclude", "excluded", "is_excluded"];
        int included = headings["include", "included"];
        bool holdsConcepts = code == headings["concept_id"];

        string TextOf(Row row)
        {
            if (row.IsTicked(excluded) || row.IsUnticked(included))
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
        if (RoundedNumber().IsMatch(text))
        {
            throw Refuse(
                row,
                $"has '{text}', a long code that a spreadsheet has rounded. Enter it again, in a column of text."
            );
        }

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

        public bool IsUnticked(int column) => this[column].ToLowerInvariant() is "false" or "no" or "n" or "0";
    }
}
