namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>The resource that a reference or a fullUrl points to.</summary>
/// <param name="Type">Null where it is not said, as in <c>urn:uuid:7</c> or a bare id.</param>
/// <param name="Id">Its id, or the identifier that it is looked up by.</param>
internal readonly record struct FhirReference(string? Type, string Id)
{
    private static readonly string[] Schemes = ["urn:uuid:", "urn:oid:"];

    /// <summary>Reads <c>Patient/7</c>, a full, versioned or conditional URL, a URN or a bare id.</summary>
    public static FhirReference Parse(string reference)
    {
        foreach (string scheme in Schemes)
        {
            if (reference.StartsWith(scheme, StringComparison.OrdinalIgnoreCase))
                return new FhirReference(Type: null, reference[scheme.Length..]);
        }

        // A conditional reference: Patient?identifier=system|value.
        int query = reference.IndexOf('?', StringComparison.Ordinal);
        if (query > 0)
        {
            int beforeValue = Math.Max(query, reference.AsSpan().LastIndexOfAny('|', '='));
            return new FhirReference(SegmentBefore(reference, query), reference[(beforeValue + 1)..]);
        }

        int history = reference.IndexOf("/_history/", StringComparison.Ordinal);
        string unversioned = history > 0 ? reference[..history] : reference;
        int slash = unversioned.LastIndexOf('/');
        return slash > 0
            ? new FhirReference(SegmentBefore(unversioned, slash), unversioned[(slash + 1)..])
            : new FhirReference(Type: null, unversioned);
    }

    /// <summary>The id, if this may be a resource of that type which has one of its own.</summary>
    /// <remarks>"#p1" is contained in one resource, and means something else in the next.</remarks>
    public string? IdIf(string type) => (Type ?? type) == type && Id is not ("" or ['#', ..]) ? Id : null;

    private static string SegmentBefore(string url, int end)
    {
        int start = url.LastIndexOf('/', end - 1) + 1;
        return url[start..end];
    }
}
