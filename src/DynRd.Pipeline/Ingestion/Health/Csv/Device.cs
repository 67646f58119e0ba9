using System.Security.Cryptography;
using System.Text;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Values;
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

    /// <summary>The id that the user gave; else one that is the same in each of the wearer's exports and is not their name; else the file's name.</summary>
    public static string Wearer(FileVisit file, IEnumerable<string?> names, string? birth)
    {
        // A birth date alone tells nobody apart.
        if (names.Select(name => ColumnNames.Tidy(name ?? "")).Where(name => name != "").ToArray() is [_, ..] parts)
        {
            byte[] identity = Encoding.UTF8.GetBytes(
                string.Join('\n', parts.Append(Birth(birth ?? ""))).ToUpperInvariant()
            );
            file.Wearer = "wearer-" + Convert.ToHexStringLower(SHA256.HashData(identity), 0, 6);
        }

        file.IsNameless = (file.Options.Patient ?? file.Wearer) is null;
        return file.Options.Patient
            ?? file.Wearer
            ?? (
                file.Input.Path is not null
                    ? ExtractFile.Stem(file.Name)
                    : throw new DynRdException(
                        $"The export in {file.Name} names nobody, and a pipe has no name of its own. Say whose it is with --patient."
                    )
            );
    }

    /// <summary>The unit in a column's name.</summary>
    public static string? UnitOf(ExtractTable table, int column) =>
        column < 0
            ? null
            : Headings.Key(table.Header.Name(column)) switch
            {
                [.., 'm', 'g', 'd', 'l'] => "mg/dL",
                [.., 'm', 'm', 'o', 'l', 'l'] => "mmol/L",
                _ => throw new DynRdException(
                    $"{table.File.Name} does not say in its header whether column {column + 1} is in mg/dL or mmol/L. Export it again."
                ),
            };

    /// <summary>A number, or Low or High as the end of the sensors' range; null for an empty cell.</summary>
    public static Quantity? Glucose(ExtractTable table, int column, string? unit) =>
        table.Censored(column, unit) switch
        {
            { Value: null, Censored: "<" } low => low with { Value = unit == "mg/dL" ? 40 : 2.2 },
            { Value: null, Censored: ">" } high => high with { Value = unit == "mg/dL" ? 400 : 22.2 },
            { } limit => limit,
            null => table.Number(column) is { } number ? new(number, unit) : null,
        };

    // Exports differ in the order of day and month and in whether they give the century, so neither counts.
    private static string Birth(string written)
    {
        Moment? Read(DateOrder order) => DateText.Read(Encoding.UTF8.GetBytes(written), order, periods: false, out _);
        return (Read(DateOrder.Dmy) ?? Read(DateOrder.Mdy) ?? Read(DateOrder.Ymd)) is { Local: var date }
            ? FormattableString.Invariant(
                $"{date.Year % 100} {Math.Min(date.Month, date.Day)} {Math.Max(date.Month, date.Day)}"
            )
            : written;
    }
}
