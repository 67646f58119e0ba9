using System.Text;
using System.Text.Json;
using DynRd.Pipeline.Ingestion.Values;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>FHIR's data types, read from JSON. Whatever is absent is the default element, so paths can be chained.</summary>
internal static class FhirJson
{
    public const string Loinc = "loinc",
        RxNorm = "rxnorm";

    public const string NotUtf8 = "is not valid UTF-8. Name the file's encoding with --encoding";

    public static bool IsPresent(this JsonElement element) =>
        element.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public static JsonElement Get(this JsonElement element, ReadOnlySpan<byte> name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out JsonElement found)
            ? found
            : default;

    public static JsonElement Or(this JsonElement element, JsonElement other) => element.IsPresent() ? element : other;

    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.Array => element.EnumerateArray(),
            JsonValueKind.Undefined or JsonValueKind.Null => [],
            _ => [element],
        };

    /// <summary>A string, or a number as it was written; null for anything else, or nothing but spaces.</summary>
    public static string? Text(this JsonElement element)
    {
        try
        {
            string? text = element.ValueKind switch
            {
                JsonValueKind.String => element.GetString()!.Trim(),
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

    /// <summary>A dateTime or an instant. Null if it is absent, or gives only a year or a month, which fixes no period.</summary>
    public static Moment? Time(this JsonElement element)
    {
        if (
            element.Text() is not { } text
            || (text.Length is 4 or 7 && text.All(letter => char.IsAsciiDigit(letter) || letter == '-'))
        )
        {
            return null;
        }

        // FHIR allows a leap second; .NET does not.
        if (text.Length >= 19 && text.AsSpan(16, 3) is ":60")
            text = string.Concat(text.AsSpan(0, 17), "59", text.AsSpan(19));
        return DateText.Read(Encoding.UTF8.GetBytes(text), order: null, periods: false, out _)
            ?? throw new BadRecordException(
                "has a date that is not in FHIR's form, such as 2024-03-31 or 2024-03-31T08:00:00+01:00"
            );
    }

    /// <summary>When a resource's version was stored, in milliseconds since 1970.</summary>
    public static long? LastUpdated(this JsonElement resource) =>
        resource.Get("meta"u8).Get("lastUpdated"u8).Time() is { } time
            ? (time.Local - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMillisecond - 60_000L * (time.Offset ?? 0)
            : null;

    /// <summary>A CodeableConcept, led by its first coding in the preferred system.</summary>
    public static Coding? Concept(this JsonElement concept, string preferredSystem)
    {
        string? code = null,
            label = null,
            others = null;
        bool preferred = false;
        foreach (JsonElement coding in concept.Get("coding"u8).Items())
        {
            if (coding.Get("code"u8).Text() is not { } next)
                continue;
            bool better = !preferred && IsSystem(coding.Get("system"u8).Text(), preferredSystem);
            string? other = next;
            if (code is null || better)
                (other, code, label, preferred) = (code, next, coding.Get("display"u8).Text(), better);
            if (other is not null && other != code)
                others = others is null ? other : $"{others} {other}";
        }

        label ??= concept.Get("text"u8).Text();
        return (code ?? label) is { } chosen ? new(chosen, label, others) : null;
    }

    /// <summary>The type and id in <c>Patient/7</c>, a full URL or a versioned one; <c>urn:uuid:7</c> and a bare id have no type.</summary>
    public static (string? Type, string Id) Target(string reference)
    {
        foreach (string scheme in (ReadOnlySpan<string>)["urn:uuid:", "urn:oid:"])
        {
            if (reference.StartsWith(scheme, StringComparison.OrdinalIgnoreCase))
                return (null, reference[scheme.Length..]);
        }

        // A conditional reference: Patient?identifier=system|value.
        if (reference.IndexOf('?', StringComparison.Ordinal) is > 0 and int query)
        {
            return (
                reference[(reference.LastIndexOf('/', query) + 1)..query],
                reference[(Math.Max(query, reference.LastIndexOfAny(['|', '='])) + 1)..]
            );
        }

        if (reference.IndexOf("/_history/", StringComparison.Ordinal) is > 0 and int history)
            reference = reference[..history];
        int slash = reference.LastIndexOf('/');
        return slash <= 0
            ? (null, reference)
            : (reference[(reference.LastIndexOf('/', slash - 1) + 1)..slash], reference[(slash + 1)..]);
    }

    private static bool IsSystem(string? uri, string system) =>
        uri is not null
        && (
            uri.Contains(system, StringComparison.OrdinalIgnoreCase)
            || uri == (system == Loinc ? "urn:oid:2.16.840.1.113883.6.1" : "urn:oid:2.16.840.1.113883.6.88")
        );
}
