using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Panels;

/// <summary>FHIR readings made to order, and panels of them.</summary>
internal static class Laboratory
{
    public const string Loinc = "http://loinc.org";

    /// <summary>Loads readings of one day, each written as "patient system|code value unit [label]".</summary>
    public static void LoadReadings(this Clinic clinic, params IEnumerable<string> readings) =>
        clinic.LoadText("o.ndjson", string.Concat(readings.Select(Observation))).Succeeded();

    /// <summary>Makes the panel p, with one set of codes for both columns.</summary>
    public static ToolResult PanelOf(this Clinic clinic, string codes, params string[] more) =>
        Tool.Run([
            "panel",
            clinic.Db,
            "p",
            "--running-code",
            codes,
            "--outcome-code",
            codes,
            "--every",
            "year",
            .. more,
        ]);

    private static string Observation(string reading, int id)
    {
        string[] parts = reading.Split(' ', count: 5);
        string[] coding = parts[1].Contains('|', StringComparison.Ordinal) ? parts[1].Split('|') : [Loinc, parts[1]];
        return Clinic.Json(
            $$$"""
            {'resourceType':'Observation','id':'{{{id}}}','subject':{'reference':'Patient/{{{parts[0]}}}'},
            'code':{'coding':[{'system':'{{{coding[0]}}}','code':'{{{coding[1]}}}',
            'display':'{{{parts.ElementAtOrDefault(4)}}}'}]},
            'effectiveDateTime':'2020-03-01','valueQuantity':{'value':{{{parts[2]}}},'unit':'{{{parts[3]}}}'}}
            """
        );
    }
}
