using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>Reads the columns that MIMIC-IV's tables share.</summary>
internal sealed class MimicRows(ExtractTable table, Terms terms)
{
    /// <summary>The system of itemids.</summary>
    private const string ItemIds = "mimic";

    private readonly int patient = table.Header["subject_id"];
    private readonly int admission = table.Header["hadm_id"];
    private readonly int item = table.Header["itemid"];
    private readonly int pharmacyOrder = table.Header["pharmacy_id"];
    private readonly int providerOrder = table.Header["poe_id"];
    private readonly Dictionary<string, Coding> codingsByItem = [];

    /// <summary>A record's stay is its admission, also in intensive care. Midnight is a time like any other.</summary>
    public RecordOrigin Origin(string? record = null) =>
        new(table.RequiredId(patient), table.Line, record) { Stay = table.Id(admission), HasClock = true };

    /// <summary>The pharmacy's id for an order.</summary>
    public string? PharmacyOrder() => table.Id(pharmacyOrder);

    /// <summary>The provider's id for it, which cannot be taken for the pharmacy's.</summary>
    public string? ProviderOrder() => table.Id(providerOrder) is { } id ? $"poe/{id}" : null;

    public string Item() => table.RequiredId(item);

    public Coding CodingOf(string itemId)
    {
        if (codingsByItem.TryGetValue(itemId, out Coding? known))
            return known;
        VocabularyEntry? term = terms.Find(itemId);
        codingsByItem[itemId] = term?.Code is { } loinc
            ? new Coding(loinc, term.Label, itemId) { System = Coding.Loinc, Codings = Coding.Word(ItemIds, itemId) }
            : new Coding(itemId, term?.Label) { System = ItemIds };
        return codingsByItem[itemId];
    }
}
