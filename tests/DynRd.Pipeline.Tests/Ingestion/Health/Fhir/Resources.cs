namespace DynRd.Pipeline.Tests.Ingestion.Health.Fhir;

/// <summary>Small FHIR resources, each on a line. Single quotes stand for double ones.</summary>
internal static class Resources
{
    public const string Drug = "{'coding':[{'system':'rxnorm','code':'d'}]}";

    public static string Of(string type, string id, string rest, string patient = "p") =>
        Clinic.Json($"{{'resourceType':'{type}','id':'{id}','subject':{{'reference':'Patient/{patient}'}},{rest}}}");

    public static string Patient(string id, string rest = "'active':true") =>
        Clinic.Json($"{{'resourceType':'Patient','id':'{id}',{rest}}}");

    /// <summary>A version's time, with its closing comma.</summary>
    public static string Updated(int year) => $"'meta':{{'lastUpdated':'{year}-01-01T00:00:00Z'}},";

    /// <param name="rest">What follows the entries, with its opening comma.</param>
    /// <param name="entries">Each entry's properties.</param>
    public static string Bundle(string rest, params string[] entries) =>
        Clinic.Json($"{{'resourceType':'Bundle','entry':[{{{string.Join("},{", entries)}}}]{rest}}}");

    public static string Entry(string resource, string? uuid = null) =>
        uuid is null ? $"'resource':{resource}" : $"'fullUrl':'urn:uuid:{uuid}','resource':{resource}";
}
