using System.Globalization;
using System.Text;
using System.Text.Json;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Values;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>FHIR's data types, read from JSON. Whatever is absent is the default element, so paths chain.</summary>
internal static class FhirJson
{
    public static Message NotUtf8 { get; } =
        $"is not valid UTF-8. Name the file's encoding with {Advice.Option("encoding")}";

    public static bool IsPresent(this JsonElement element) =>
        element.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    /// <summary>Whether it is true, even in quotes.</summary>
    public static bool IsTrue(this JsonElement element) =>
        element.ValueKind == JsonValueKind.True || "true".Equals(element.Text(), StringComparison.OrdinalIgnoreCase);

    public static JsonElement Get(this JsonElement element, ReadOnlySpan<byte> name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out JsonElement found)
            ? found
            : default;

    public static JsonElement Or(this JsonElement element, JsonElement other) => element.IsPresent() ? element : other;

    /// <summary>The items of a list. A lone value is taken for a list of one.</summary>
    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Array => element.EnumerateArray(),
            JsonValueKind.Undefined or JsonValueKind.Null => [],
            _ => [element],
        };

    public static JsonElement FirstItem(this JsonElement element) => element.Items().FirstOrDefault();

    /// <summary>A string, or a number as it was written; null for anything else, or nothing but spaces.</summary>
    public static string? Text(this JsonElement element)
    {
        try
        {
            string? text = element.ValueKind switch
            {
                JsonValueKind.String => element.GetString()?.Trim(),
                JsonValueKind.Number => element.GetRawText(),
                _ => null,
            };
            return text is "" ? null : text;
        }
        catch (InvalidOperationException)
        {
            throw new BadRecordException(NotUtf8);
        }
    }

    /// <summary>A decimal, even in quotes; null for anything else.</summary>
    public static double? Number(this JsonElement element) => element.Text() is { } text ? Number(text) : null;

    public static double? Number(string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    /// <summary>An unsignedInt, even as the 2.0 that a data frame makes of it; null for anything else.</summary>
    public static long? Count(this JsonElement element) =>
        element.Number() is >= 0 and <= uint.MaxValue and double count && double.IsInteger(count) ? (long)count : null;

    /// <summary>A dateTime or instant. Null if it is absent, or only a year or month, which fixes no period.</summary>
    public static Moment? Time(this JsonElement element)
    {
        if (element.Text() is not { } text || IsYearOrMonth(text))
            return null;
        return Parse(text);
    }

    /// <summary>The end of a Period. One that is only a year or a month takes in all of it.</summary>
    public static Moment? EndTime(this JsonElement period)
    {
        JsonElement end = period.Get("end"u8);
        if (end.Text() is not { } text || !IsYearOrMonth(text))
            return end.Time();
        string lastMonth = text.Length == "yyyy".Length ? $"{text}-12" : text;
        DateTime first = Parse($"{lastMonth}-01").Local;
        return new Moment(first.AddDays(DateTime.DaysInMonth(first.Year, first.Month) - 1));
    }

    /// <summary>When a resource's version was stored.</summary>
    public static long? LastUpdated(this JsonElement resource) => resource.Get("meta"u8).Get("lastUpdated"u8).Instant();

    /// <summary>An instant, in milliseconds since 1970.</summary>
    public static long? Instant(this JsonElement element)
    {
        if (element.Time() is not { } time)
            return null;
        long local = (time.Local - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMillisecond;
        return local - (TimeSpan.MillisecondsPerMinute * (time.Offset ?? 0));
    }

    private static Moment Parse(string text) =>
        DateText.Read(Encoding.UTF8.GetBytes(WithoutLeapSecond(text)), order: null, periods: false, out _)
        ?? throw new BadRecordException(
            "has a date that is not in FHIR's form, such as 2024-03-31 or 2024-03-31T08:00:00+01:00"
        );

    private static bool IsYearOrMonth(string text) =>
        (text.Length == "yyyy".Length || text.Length == "yyyy-MM".Length)
        && text.All(letter => char.IsAsciiDigit(letter) || letter == '-');

    // FHIR allows a leap second; .NET does not.
    private static string WithoutLeapSecond(string text)
    {
        int minuteEnd = "yyyy-MM-ddTHH:mm".Length;
        if (text.Length < minuteEnd || !text.AsSpan(minuteEnd).StartsWith(":60"))
            return text;
        return string.Concat(text.AsSpan(0, minuteEnd), ":59", text.AsSpan(minuteEnd + ":60".Length));
    }
}
