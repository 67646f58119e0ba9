using System.Globalization;
using System.IO.Compression;

namespace DynRd.Pipeline.Simulation.Examples;

/// <summary>One gzipped file of a simulated extract. Its lines are made as they are written.</summary>
internal sealed class ChartFile(string name, IEnumerable<string> records, string? header = null)
{
    public string Name => $"{name}.gz";

    public bool HasRecords => records.Any();

    /// <summary>A CSV file, none of whose cells needs quoting.</summary>
    public static ChartFile Table(string name, string header, IEnumerable<object?[]> rows) =>
        new(name, rows.Select(row => string.Join(',', row.Select(Cell))), header);

    /// <summary>A time as FHIR and Synthea write it.</summary>
    public static string? Instant(DateTime? time) =>
        time?.ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture);

    public static DateOnly? Date(DateTime? time) => time is { } known ? DateOnly.FromDateTime(known) : null;

    public void WriteTo(Stream target)
    {
        using var packed = new GZipStream(target, CompressionLevel.Fastest, leaveOpen: true);
        using var text = new StreamWriter(packed) { NewLine = "\n" };
        if (header is not null)
            text.WriteLine(header);
        foreach (string line in records)
            text.WriteLine(line);
    }

    private static string? Cell(object? value) =>
        value switch
        {
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
