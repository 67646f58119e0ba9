using DynRd.Pipeline.Ingestion.Health.Records;

namespace DynRd.Pipeline.Ingestion.Health.Csv;

/// <summary>OMOP's CONCEPT, CONCEPT_ANCESTOR and DRUG_STRENGTH.</summary>
internal static class OmopVocabulary
{
    public static string[] FileNames { get; } = ["concept", "concept_ancestor", "drug_strength"];

    public static TableKind[] Tables { get; } =
    [
        new((header, _) => header.HasAll("concept_id", "vocabulary_id", "concept_code"), ReadConcepts, TableRole.Terms),
        Hierarchy("ancestor_concept_id", "descendant_concept_id", byStrength: false),
        Hierarchy("ingredient_concept_id", "drug_concept_id", byStrength: true),
    ];

    private static TableKind Hierarchy(string ancestor, string descendant, bool byStrength)
    {
        void Read(ExtractTable table, ExtractWriter writer)
        {
            int above = table.Header[ancestor];
            int below = table.Header[descendant];
            table.ForEachRow(() =>
            {
                string concept = table.RequiredId(below);
                if (!writer.Ancestors.IsInUse(concept))
                    return;
                string id = table.RequiredId(above);
                VocabularyEntry term = writer.Terms.Find(id) ?? new VocabularyEntry();
                writer.Ancestors.Add(concept, id, byStrength ? term with { Class = "Ingredient" } : term, byStrength);
            });
        }

        return new TableKind((header, _) => header.HasAll(ancestor, descendant), Read, TableRole.Hierarchy);
    }

    private static void ReadConcepts(ExtractTable table, ExtractWriter writer)
    {
        int id = table.Header["concept_id"];
        int name = table.Header["concept_name"];
        int vocabulary = table.Header["vocabulary_id"];
        int code = table.Header["concept_code"];
        int conceptClass = table.Header["concept_class_id"];

        // A file with Athena's header is read without quoting, though another program may have added some.
        table.ForEachRow(() =>
        {
            var term = new VocabularyEntry
            {
                System = table[vocabulary]?.Trim('"'),
                Code = table[code]?.Trim('"'),
                Label = table[name],
                Class = table[conceptClass]?.Trim('"'),
            };
            writer.Terms.Add(table.RequiredId(id).Trim('"'), term);
        });
    }
}
