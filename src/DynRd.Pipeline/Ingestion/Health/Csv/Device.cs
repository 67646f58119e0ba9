using System.Security.Cryptography;
using System.Text;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>What the exports of glucose monitors share.</summary>
internal static class Device
{
    public static Coding Sensor { get; } = new("glucose", "Glucose, sensor");

    public static Coding Scan { get; } = new("glucose-scan", "Glucose, sensor scanned");

    public static Coding Meter { get; } = new("glucose-meter", "Glucose, finger stick");

    public static Coding RapidInsulin { get; } = new("insulin-rapid", "Rapid-acting insulin");

    public static Coding LongInsulin { get; } = new("insulin-long", "Long-acting insulin");

    /// <summary>An id for the wearer that is the same in each of their exports and is not their name. With no name, it is the file's.</summary>
    public static string Wearer(ExtractTable table, IEnumerable<string?> identity) =>
        identity.Where(part => !string.IsNullOrEmpty(part)).ToArray() is [_, ..] parts
            ? "wearer-" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts).ToUpperInvariant())), 0, 6)
            : ExtractFile.Stem(table.File.Name);

    /// <summary>The unit in a column's name.</summary>
    public static string? UnitOf(ExtractTable table, int column) => column < 0 ? null : Headings.Key(table.Header.Name(column)) switch
    {
        [.., 'm', 'g', 'd', 'l'] => "mg/dL",
        [.., 'm', 'm', 'o', 'l', 'l'] => "mmol/L",
        _ => throw new DynRdException(
            $"{table.File.Name} does not say in its header whether column {column + 1} is in mg/dL or mmol/L. Export it again."),
    };

    /// <summary>A number, or Low or High as the end of the sensors' range; null for an empty cell.</summary>
    public static Quantity? Glucose(ExtractTable table, int column, string? unit) => table.Censored(column, unit) switch
    {
        { Value: null, Censored: "<" } low => low with { Value = unit == "mg/dL" ? 40 : 2.2 },
        { Value: null, Censored: ">" } high => high with { Value = unit == "mg/dL" ? 400 : 22.2 },
        { } limit => limit,
        null => table.Number(column) is { } number ? new(number, unit) : null,
    };
}
