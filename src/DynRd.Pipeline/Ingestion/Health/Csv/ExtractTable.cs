using DynRd.Pipeline.Ingestion.Columns;
using DynRd.Pipeline.Ingestion.Formats;
using DynRd.Pipeline.Ingestion.Layout;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>
/// The rows of one delimited file of an extract. A reader names its columns of dates and numbers first; one pass over the file then
/// settles each one's convention, and a second reads the rows. The column -1 is one that the file lacks, and is always empty.
/// </summary>
internal sealed class ExtractTable : IDisposable
{
    private readonly DelimitedReader reader;
    private readonly Header top;
    private readonly MissingMarks missing;
    private readonly List<ColumnSurvey> surveys = [];
    private readonly (CellParser Parser, Convention Convention)[] conventions;
    private Action? preview;

    public ExtractTable(FileVisit file, long headerLine)
    {
        (File, missing) = (file, new(file.Options.Missing));
        reader = new(file.Input, file.Options);
        try
        {
            while (reader.Read() && reader.Line < headerLine)
                Titles.Add(reader.Texts());
            reader.Rewind();
            top = Layout.Header.Find(reader, file.Options with { HeaderRow = headerLine }, [], []);
        }
        catch
        {
            reader.Dispose();
            throw;
        }

        Header = new([.. top.Names]);
        conventions = new (CellParser, Convention)[top.Names.Count];
    }

    public FileVisit File { get; }

    public Headings Header { get; }

    /// <summary>The rows above the header.</summary>
    public List<string[]> Titles { get; } = [];

    public long Line => reader.Line;

    public int Cells => reader.Count;

    /// <summary>A cell of the current row; null if it is empty or marked as missing.</summary>
    public string? this[int column] =>
        reader[column] is var cell && (MissingMarks.Anywhere(cell.Text) || missing.IsOwn(cell))
            ? null
            : cell.ToString();

    public int Times(params string[] names) => Times(Header[names]);

    public int Times(int column) => Survey(column, Role.Period);

    public int Numbers(string name) => Numbers(Header[name]);

    public int Numbers(int column) => Survey(column, Role.Number);

    /// <summary>Has the first pass show each row to <paramref name="look"/>, which may read text only.</summary>
    public void Preview(Action look) => preview = look;

    public DynRdException Lacks(string column) =>
        new($"{File.Name} has no column {column}. Export it again with that column.");

    /// <summary>Calls <paramref name="read"/> on each sound row, and rejects the others and those for which it throws.</summary>
    public void ForEachRow(Action read, Func<bool>? mayBeShort = null)
    {
        if (surveys.Count > 0)
            SettleConventions(mayBeShort);
        var rows = new DataRows(reader, top, File.Options);
        for (long count = 1; rows.Read(); count++)
        {
            File.Tick(count);
            try
            {
                if (Fault(rows, mayBeShort) is { } fault)
                    File.Reject(Line, fault);
                else
                    read();
            }
            catch (BadRecordException bad)
            {
                File.Reject(Line, bad.Message);
            }
        }

        File.Warnings.AddRange([.. reader.Notes, .. rows.Notes]);
    }

    /// <summary>An id or a code. A data frame writes 8840 as 8840.0, and a spreadsheet rounds long ones beyond repair.</summary>
    public string? Id(int column) =>
        NumberText.IsRoundedId(reader.Span(column))
            ? throw Misfit(
                column,
                "a whole id: a spreadsheet has rounded it, as in 1.23457E+15. Export the ids as text"
            )
        : this[column] is var id && id is [.. var whole, '.', '0'] && whole.All(char.IsAsciiDigit) ? whole
        : id;

    public string Required(int column) =>
        Id(column) ?? throw new BadRecordException($"has nothing in column {Header.Name(column)}");

    /// <summary>Null for an empty cell, or one that gives only a year or a month.</summary>
    public Moment? Time(int column) =>
        !HasDay(column)
            ? null
            : (
                conventions[column].Convention < Convention.Integer
                    ? conventions[column].Parser.Date(reader[column], conventions[column].Convention)
                    : null
            ) ?? throw Misfit(column, "a date like the others. Check it, or give --dates (excel for serial numbers)");

    /// <summary>Null for an empty cell; other text makes the row a bad one.</summary>
    public double? Number(int column) =>
        NumberIfAny(column) ?? (IsMissing(column) ? null : throw Misfit(column, "a number"));

    /// <summary>Null for an empty cell, and for words.</summary>
    public double? NumberIfAny(int column)
    {
        if (IsMissing(column))
            return null;
        char mark = conventions[column].Convention == Convention.DecimalComma ? ',' : '.';
        return TryNumber(column, mark, out double number) ? number
            : TryNumber(column, mark == '.' ? ',' : '.', out _)
                ? throw Misfit(column, "a number with the decimal mark of the others. Check it, or --decimal")
            : null;
    }

    public Quantity? Censored(int column, string? unit) =>
        this[column] is { } text ? Health.Quantity.ParseCensored(text, unit) : null;

    /// <summary>A value from a column of numbers, and the column that holds it as the laboratory wrote it, which may show it to be a limit.</summary>
    public Quantity? Quantity(int numbers, int written, string? unit)
    {
        if (Censored(numbers, unit) is { } own)
            return own;
        Quantity? limit = Censored(written, unit);
        return Number(numbers) is { } number
            ? new(number, unit, limit?.Value is null ? null : limit.Value.Censored)
            : limit;
    }

    public void Dispose() => reader.Dispose();

    private int Survey(int column, Role role)
    {
        if (column >= 0)
            surveys.Add(new(column, Header.Name(column), role, expectsDates: role == Role.Period, File.Options));
        return column;
    }

    private Message? Fault(DataRows rows, Func<bool>? mayBeShort) =>
        rows.Fault is null || (reader.Fault is null && Cells < top.Names.Count && mayBeShort?.Invoke() == true)
            ? null
            : rows.Fault;

    private void SettleConventions(Func<bool>? mayBeShort)
    {
        var rows = new DataRows(reader, top, File.Options);
        for (long count = 1; rows.Read(); count++)
        {
            File.Tick(count);
            if (Fault(rows, mayBeShort) is { } fault)
            {
                if (!File.Options.Rejects)
                    File.Reject(Line, fault);
                continue;
            }

            preview?.Invoke();
            foreach (ColumnSurvey survey in surveys)
            {
                // Words among the values say nothing about how numbers are written.
                if (
                    survey.Role == Role.Period
                        ? HasDay(survey.Index)
                        : TryNumber(survey.Index, '.', out _) || TryNumber(survey.Index, ',', out _)
                )
                {
                    survey.See(reader[survey.Index], Line);
                }
            }
        }

        var judge = new ColumnJudge(reader, surveys, File.Options, File.Warnings);
        bool commas = surveys.Exists(survey => survey.Values > 0 && survey.Best() == Convention.DecimalComma);
        foreach (ColumnSurvey survey in surveys)
        {
            // The judge refuses what is ambiguous. A column that fits either decimal mark follows the others.
            judge.Choose(survey, final: true);
            bool follows =
                survey.Role == Role.Number && commas && survey.Fits(Convention.DecimalComma) == survey.Values;
            conventions[survey.Index] = (
                survey.Parser,
                follows ? Convention.DecimalComma : survey.Best() ?? Convention.Text
            );
        }
    }

    private bool IsMissing(int column) =>
        MissingMarks.AmongValues(reader.Span(column)) || missing.IsOwn(reader[column]);

    private bool HasDay(int column) =>
        !IsMissing(column)
        && reader.Span(column) is not ([(byte)'1' or (byte)'2', _, _, _] or [_, _, _, _, (byte)'-', _, _]);

    private bool TryNumber(int column, char mark, out double number) =>
        NumberText.TryReal(reader.Span(column), mark, certain: true, out number) && double.IsFinite(number);

    private BadRecordException Misfit(int column, string expected) =>
        new($"has a value in column {Header.Name(column)} that is not {expected}");
}
