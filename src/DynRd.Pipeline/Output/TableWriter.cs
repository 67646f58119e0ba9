using System.Globalization;
using System.Text;
using CsvHelper;
using DynRd.Pipeline.Hosting;
using DynRd.Statistics;

namespace DynRd.Pipeline.Output;

/// <summary>Prints rows in each output format, in flat memory.</summary>
internal static class TableWriter
{
    private const int RowsThatSetWidths = 1000;

    public static void Write(TextWriter output, ResultTable table, OutputFormat format)
    {
        switch (format)
        {
            case OutputFormat.Json:
                WriteJson(output, table);
                break;
            case OutputFormat.Csv:
                WriteCsv(output, table);
                break;
            default:
                WriteAligned(output, table, TableStyle.For(format));
                break;
        }
    }

    private static void WriteJson(TextWriter output, ResultTable table)
    {
        string[] keys = UniqueKeys(table.Columns);
        string before = "[\n  ";
        foreach (object?[] row in table.Rows)
        {
            output.Write(before);
            output.Write(
                ResultJson.Text(writer =>
                {
                    writer.WriteStartObject();
                    for (int column = 0; column < keys.Length; column++)
                    {
                        writer.WritePropertyName(keys[column]);
                        ResultJson.WriteValue(writer, row[column]);
                    }

                    writer.WriteEndObject();
                })
            );
            before = ",\n  ";
        }

        output.Write(before[0] == '[' ? "[]\n" : "\n]\n");
    }

    // Readers of JSON keep only one of two equal keys, so a repeated heading becomes name:2.
    private static string[] UniqueKeys(IReadOnlyList<string> columns)
    {
        var used = new HashSet<string>();
        return
        [
            .. columns.Select(name =>
                Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? name : $"{name}:{n}").First(used.Add)
            ),
        ];
    }

    private static void WriteCsv(TextWriter output, ResultTable table)
    {
        using var csv = CsvWriter.Create(output, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
        foreach (object?[] row in table.Rows.Prepend([.. table.Columns]))
        {
            foreach (object? cell in row)
                csv.WriteField(cell is string text ? Escape.Spreadsheet(text) : Text(cell, digits: null));
            csv.EndRecord();
        }
    }

    private static void WriteAligned(TextWriter output, ResultTable table, TableStyle style)
    {
        string[] Cells(object?[] row) =>
            Array.ConvertAll(row, cell => cell is string text ? style.Escape(text) : Text(cell, table.Digits));

        using IEnumerator<object?[]> rows = table.Rows.GetEnumerator();
        var first = new List<object?[]>();
        bool more = true;
        while (first.Count < RowsThatSetWidths && (more = rows.MoveNext()))
            first.Add(rows.Current);

        List<string[]> lines = [Cells([.. table.Columns]), .. first.Select(Cells)];
        TableColumn[] columns =
        [
            .. table.Columns.Select(
                (_, c) =>
                    new TableColumn(
                        Math.Clamp(lines.Max(line => line[c].Length), 2, 100),
                        IsNumeric: !first.Exists(row => row[c] is string)
                    )
            ),
        ];

        void WriteLine(string[] cells)
        {
            var line = new StringBuilder(style.RowStart);
            line.AppendJoin(style.Between, cells.Select((cell, c) => columns[c].Pad(cell)));
            output.Write(line.Append(style.RowEnd).ToString().TrimEnd() + "\n");
        }

        output.Write(style.Top(columns));
        WriteLine(lines[0]);
        output.Write(style.UnderHeadings(columns));
        lines.Skip(1).ToList().ForEach(WriteLine);
        while (more && rows.MoveNext())
            WriteLine(Cells(rows.Current));
        output.Write(style.Bottom);
    }

    private static string Text(object? cell, int? digits) =>
        cell switch
        {
            null => "",
            bool truth => truth ? "true" : "false",
            double number when double.IsInfinity(number) => number > 0 ? "Inf" : "-Inf",
            double number => digits is { } count ? Wording.Number(number, count) : Wording.Exact(number),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };
}
