using DynRd.Pipeline.Ingestion.Values;
using DynRd.Pipeline.Storage;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>Binds the groups of columns that several kinds of record have.</summary>
internal static class RecordBinding
{
    /// <summary>The columns that <see cref="Event"/> binds.</summary>
    public static IReadOnlyList<string> EventColumns { get; } =
    ["time", "timed", "utc_offset", "stay", "code", "system", "label", "other_codes", "codings"];

    public static RowBinder Flag(this RowBinder row, bool isSet) => row.Integer(isSet ? 1 : 0);

    /// <summary>Binds two columns: a time, and whether it is more than a date.</summary>
    /// <remarks>
    /// The offset stays out of the time's text: SQLite's date functions would move such a time to UTC, and perhaps
    /// into another day or year.
    /// </remarks>
    public static RowBinder Clock(this RowBinder row, Moment? time, RecordOrigin origin) =>
        time is { } known ? row.Time(known.Local).Flag(origin.HasClock || known.HasTime) : row.Time(null).Integer(null);

    public static RowBinder Event(this RowBinder row, RecordOrigin origin, Moment? time, Coding coding) =>
        row.Clock(time, origin)
            .Integer(time?.Offset)
            .Text(origin.Stay)
            .Text(coding.Code)
            .Text(coding.System)
            .Text(coding.Label)
            .Text(coding.OtherCodes)
            .Text(coding.Codings);
}
