using System.Text.Json;
using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>Finds whose each resource of one file is, and notes how it says so.</summary>
internal sealed class FhirPatients(PatientReferences references)
{
    private const string IdentifierQuery = "?identifier=";

    private string? lastUrl;

    /// <summary>The id of the patient that a resource is about; null if it is about none.</summary>
    public string? SubjectOf(JsonElement resource)
    {
        JsonElement subject = resource.Get("subject"u8).Or(resource.Get("patient"u8));
        if (subject.Get("reference"u8).Text() is { } url)
        {
            string? id = FhirReference.Parse(url).IdIf("Patient");
            if (id is not null)
                SeeUrl(url, id);
            return id;
        }

        JsonElement identifier = subject.Get("identifier"u8);
        var identified = new FhirReference(subject.Get("type"u8).Text(), identifier.Get("value"u8).Text() ?? "");
        if (identified.IdIf("Patient") is null)
            return null;
        references.AddSystem(identified.Id, identifier.Get("system"u8).Text());
        return identified.Id;
    }

    /// <summary>Notes the other names that a Patient resource gives to its id.</summary>
    public void SeePatient(JsonElement patient, string id, string? fullUrl)
    {
        foreach (JsonElement identifier in patient.Get("identifier"u8).Items())
        {
            if (identifier.Get("value"u8).Text() is { } value && value != id)
                references.AddOwner(value, id);
        }

        if (fullUrl is not null)
            SeeUrl(fullUrl, id);
    }

    /// <summary>Notes the server or identifier system of a URL that was taken to mean <paramref name="id"/>.</summary>
    private void SeeUrl(string url, string id)
    {
        // A patient's resources mostly come together.
        if (url == lastUrl)
            return;
        lastUrl = url;

        int query = url.IndexOf(IdentifierQuery, StringComparison.Ordinal);
        if (query > 0)
        {
            string[] parts = url[(query + IdentifierQuery.Length)..].Split('|');
            references.AddSystem(id, parts is [string system, _] ? system : null);
            return;
        }

        // The scheme is left out, since http and https lead to the same server.
        int schemeEnd = url.IndexOf("://", StringComparison.Ordinal);
        int serverEnd = url.LastIndexOf("/Patient/", StringComparison.Ordinal);
        if (schemeEnd > 0 && serverEnd > schemeEnd)
            references.AddServer(id, url[(schemeEnd + 1)..serverEnd].ToUpperInvariant());
    }
}
