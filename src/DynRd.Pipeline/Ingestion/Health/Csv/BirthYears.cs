using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Notes;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>Tells a year of birth from a mark for an unknown one, such as 0 or 9999.</summary>
internal static class BirthYears
{
    private const int Earliest = 1850;

    /// <summary>MIMIC moves its patients into the next century.</summary>
    private const int Latest = 2300;

    private const int Century = 100;

    /// <summary>The year of the current row's birth date. A spreadsheet may have saved 1961 as 61.</summary>
    public static int? OfDate(ExtractTable table, int column, ExtractWriter writer)
    {
        int? year = table.Year(column);
        if (!table.HasTwoDigitYears(column) || !(year > DateTime.UtcNow.Year))
            return Check(year, writer);
        writer.Count(RecordNotes.BornCenturyEarlier);
        return year - Century;
    }

    /// <summary>Null for none, and for a number that is no such year, which is counted.</summary>
    public static int? Check(double? year, ExtractWriter writer)
    {
        if (year is not { } number)
            return null;
        if (number is >= Earliest and <= Latest && double.IsInteger(number))
            return (int)number;
        writer.Count(RecordNotes.ImpossibleBirthYear);
        return null;
    }
}
