using System.Text.Json;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>A Medication or a Substance, with its active ingredients.</summary>
internal sealed class FhirMedication
{
    private readonly JsonElement container;
    private readonly HashSet<string> containedSeen = [];
    private readonly List<Coding> ingredients = [];
    private readonly List<string> references = [];

    /// <param name="drug">The resource.</param>
    /// <param name="container">The one that holds what it refers to by <c>#id</c>, which may be itself.</param>
    public FhirMedication(JsonElement drug, JsonElement container)
    {
        this.container = container;
        AddIngredientsOf(drug, depth: 0);
        Coding? own = CodeOf(drug);
        if (own is null && ingredients.Count + references.Count > 0)
            own = Mixture();
        if (own is null)
            return;
        IEnumerable<string?> codings = ingredients.Select(CodingsOf).Prepend(own.Codings);
        Coding = own with { Codings = FhirConcept.Join(codings) };
    }

    /// <summary>Null if it has neither a code nor an ingredient.</summary>
    public Coding? Coding { get; }

    /// <summary>The ids of the ingredients that are resources elsewhere.</summary>
    public IReadOnlyList<string> References => references;

    /// <summary>What the tables call the resource that is referred to. A URN says nothing of its type.</summary>
    public static string IdOf(FhirReference reference) =>
        $"{(reference.Type == "Substance" ? "Substance" : "Medication")}/{reference.Id}";

    public static JsonElement Contained(JsonElement container, string id) =>
        container.Get("contained"u8).Items().FirstOrDefault(contained => contained.Get("id"u8).Text() == id);

    // The code of R5's Substance is a CodeableReference.
    private static Coding? CodeOf(JsonElement drug)
    {
        JsonElement code = drug.Get("code"u8);
        return code.Get("concept"u8).Or(code).Concept(CodeSystem.RxNorm);
    }

    private static string? CodingsOf(Coding coding) =>
        FhirConcept.Join([FhirConcept.Qualified(coding.System, coding.Code), coding.Codings]);

    /// <summary>Stands in for a code: those of its ingredients, joined by plus signs.</summary>
    private Coding Mixture()
    {
        if (ingredients is [{ } only] && references.Count == 0)
            return only with { Codings = null };
        string code = string.Join('+', ingredients.Select(ingredient => ingredient.Code).Concat(references));
        IEnumerable<string> names = ingredients.Select(ingredient => ingredient.Label ?? ingredient.Code);
        return new Coding(code, string.Join(" + ", names.Concat(references)));
    }

    // R5 has one element, item, where R4 has a choice of two.
    private void AddIngredientsOf(JsonElement drug, int depth)
    {
        if (depth > Limits.JsonDepth)
            throw new BadRecordException($"has ingredients nested more than {Limits.JsonDepth} levels deep");
        foreach (JsonElement ingredient in drug.Get("ingredient"u8).Items())
        {
            if (ingredient.Get("isActive"u8).ValueKind == JsonValueKind.False)
                continue;
            JsonElement item = ingredient.Get("item"u8);
            JsonElement concept = ingredient.Get("itemCodeableConcept"u8).Or(item.Get("concept"u8));
            if (concept.Concept(CodeSystem.RxNorm) is { } coding)
                ingredients.Add(coding);
            if (ingredient.Get("itemReference"u8).Or(item.Get("reference"u8)).Get("reference"u8).Text() is { } url)
                AddReference(url, depth);
        }
    }

    private void AddReference(string url, int depth)
    {
        if (url is not ['#', .. string id])
        {
            references.Add(IdOf(FhirReference.Parse(url)));
        }
        else if (containedSeen.Add(id))
        {
            JsonElement contained = Contained(container, id);
            if (CodeOf(contained) is { } coding)
                ingredients.Add(coding);
            AddIngredientsOf(contained, depth + 1);
        }
    }
}
