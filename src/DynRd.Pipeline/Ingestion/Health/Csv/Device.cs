using System.Security.Cryptography;
using System.Text;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>What the exports of glucose monitors share.</summary>
internal static class Device
{
    public const string PseudonymPrefix = "wearer-";

    /// <summary>Twelve hex digits: among a million wearers, two share them with a chance of 1 in 500.</summary>
    private const int PseudonymBytes = 6;

    private const string MassUnit = "mg/dL";
    private const string MolarUnit = "mmol/L";

    // The ends of the range that Dexcom's sensors report.
    private const double LowestMass = 40;
    private const double HighestMass = 400;
    private const double LowestMolar = 2.2;
    private const double HighestMolar = 22.2;

    public static Coding Sensor { get; } = new("glucose", "Glucose, sensor");

    public static Coding Scan { get; } = new("glucose-scan", "Glucose, sensor scanned");

    public static Coding Meter { get; } = new("glucose-meter", "Glucose, finger stick");

    public static Coding RapidInsulin { get; } = new("insulin-rapid", "Rapid-acting insulin");

    public static Coding LongInsulin { get; } = new("insulin-long", "Long-acting insulin");

    public static Coding Insulin { get; } = new("insulin", "Insulin of an unknown kind");

    public static Course Injection(double? units) => new(TreatmentKind.Drug, TreatmentStage.Given) { Dose = units };

    /// <summary>The id that the user gave; else a pseudonym of the wearer; else the file's name.</summary>
    public static string PatientOf(FileVisit file, IEnumerable<string?> names, string? birthDate)
    {
        file.Wearer = Pseudonym(names, birthDate);
        if ((file.Options.Patient ?? file.Wearer) is { } patient)
            return patient;
        if (file.Input.Path is null)
        {
            throw new DynRdException(
                $"The export in {file.Name} names nobody, and a pipe has no name of its own. Say whose it is with "
                    + $"{Advice.Option("patient")}."
            );
        }

        file.IsNameless = true;
        return FileVisit.Stem(file.Name);
    }

    /// <summary>The unit in a column's name; null if the file lacks the column.</summary>
    public static string? UnitOf(ExtractTable table, int column)
    {
        if (column == Headings.Absent)
            return null;
        string name = Headings.Key(table.Header.Name(column));
        if (name.EndsWith("mgdl", StringComparison.Ordinal))
            return MassUnit;
        if (name.EndsWith("mmoll", StringComparison.Ordinal))
            return MolarUnit;
        throw new DynRdException(
            $"{table.File.Name} does not say in its header whether column {column + 1} is in mg/dL or mmol/L. Export "
                + $"it again."
        );
    }

    /// <summary>A number, or Low or High as the end of the sensors' range; null for an empty cell.</summary>
    public static Quantity? Glucose(ExtractTable table, int column, string? unit) =>
        table.Censored(column, unit) switch
        {
            { Value: null, Censored: "<" } low => low with { Value = unit == MassUnit ? LowestMass : LowestMolar },
            { Value: null, Censored: ">" } high => high with { Value = unit == MassUnit ? HighestMass : HighestMolar },
            { } limit => limit,
            null => table.Number(column) is { } number ? new Quantity(number, unit) : null,
        };

    /// <summary>The same in each of a wearer's exports. Null without a name: a birth date tells nobody apart.</summary>
    private static string? Pseudonym(IEnumerable<string?> names, string? birthDate)
    {
        string[] parts = [.. names.Select(name => ColumnNames.Tidy(name ?? "")).Where(name => name != "")];
        if (parts.Length == 0)
            return null;
        string identity = string.Join('\n', parts.Append(PlainBirthDate(birthDate ?? ""))).ToUpperInvariant();
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(identity));
        return PseudonymPrefix + Convert.ToHexStringLower(hash.AsSpan(0, PseudonymBytes));
    }

    // Exports differ in the order of day and month and in whether they give the century, so neither counts.
    private static string PlainBirthDate(string written)
    {
        Moment? Read(DateOrder order) => DateText.Read(Encoding.UTF8.GetBytes(written), order, periods: false, out _);
        if ((Read(DateOrder.Dmy) ?? Read(DateOrder.Mdy) ?? Read(DateOrder.Ymd)) is not { Local: DateTime date })
            return written;
        int smaller = Math.Min(date.Month, date.Day);
        int larger = Math.Max(date.Month, date.Day);
        return FormattableString.Invariant($"{date.Year % 100} {smaller} {larger}");
    }
}
