using System.Globalization;
using CsvHelper;
using DynRd.Statistics;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>One patient's line in one of simglucose's CSV files.</summary>
internal sealed class PatientRow(string path, long line, Dictionary<string, string> cells)
{
    private const long HeaderLine = 1;

    // Within these bounds, products of parameters stay inside the range of single precision.
    private const double Smallest = 1e-9;
    private const double Largest = 1e9;

    public string Name => Text("Name");

    private long Line => line;

    /// <exception cref="DynRdException">The file is malformed, or names a patient twice.</exception>
    public static List<PatientRow> ReadAll(string path)
    {
        List<PatientRow> rows = [];
        using var csv = CsvReader.FromFile(path, new CsvReaderOptions { TrackLineNumbers = true });
        try
        {
            string[] headers = [.. csv.Headers.Select(header => header.Trim())];
            if (headers.Distinct().Count() < headers.Length)
                throw new DynRdException($"{path} has two columns of the same name. Keep one of each.");
            while (csv.Read())
            {
                PatientRow row = ReadCurrent(csv, path, headers);
                if (rows.Find(earlier => earlier.Name == row.Name) is { } twin)
                    throw row.Fault($"it repeats the Name on line {twin.Line}. Keep one row for each patient.");
                rows.Add(row);
            }
        }
        catch (CsvFormatException fault)
        {
            long lastGoodLine = rows.LastOrDefault()?.Line ?? HeaderLine;
            throw new DynRdException(
                $"{path} is not well-formed CSV after line {lastGoodLine}. Check its quotes and commas.",
                fault
            );
        }

        return rows;
    }

    public bool Has(string column) => cells.ContainsKey(column);

    /// <exception cref="DynRdException">The column is missing, or holds no positive number.</exception>
    public double Number(string column)
    {
        bool isNumber = double.TryParse(
            Text(column),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out double value
        );
        if (isNumber && value is >= Smallest and <= Largest)
            return value;
        throw Fault($"{column} must be a positive number, from 1e-9 to 1e9.");
    }

    /// <summary>An error that begins with this row's place.</summary>
    public DynRdException Fault(Message what) => new($"{path}, line {line}: {what}");

    private static PatientRow ReadCurrent(CsvReader csv, string path, string[] headers)
    {
        Dictionary<string, string> cells = [];
        var row = new PatientRow(path, csv.LineNumber, cells);
        if (csv.FieldCount != headers.Length)
            throw row.Fault($"it has {csv.FieldCount} fields where the header has {headers.Length}. Check its commas.");
        for (int column = 0; column < headers.Length; column++)
            cells[headers[column]] = csv.GetString(column).Trim();
        return row;
    }

    private string Text(string column)
    {
        if (cells.TryGetValue(column, out string? text))
            return text;
        throw new DynRdException($"{path} has no column {column}. Use the column names of simglucose's own file.");
    }
}
