using System.Text;
using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Panels;

/// <summary>An OMOP extract of 600 patients with four yearly readings of HbA1c, two in five in mmol/mol.</summary>
/// <remarks>
/// Patients 1 to 40 have no reading, and 41 to 70 have diabetes before their first. Those from 71 on are children,
/// as many as is asked. The last three have no sex. A reading at the cutoff or above leads to metformin, which lowers
/// the next reading only.
/// </remarks>
internal static class Practice
{
    public const int Patients = 600;
    public const int Unmeasured = 40;
    public const int Diabetic = 30;
    public const double Effect = -0.3;

    private const string Concepts = """
        concept_id,concept_name,domain_id,vocabulary_id,concept_class_id,standard_concept,concept_code
        3004410,HbA1c [Mass/mass] <b>,Measurement,LOINC,Lab Test,S,4548-4
        201820,Diabetes mellitus,Condition,SNOMED,Clinical Finding,S,73211009
        201826,Type 2 diabetes,Condition,SNOMED,Clinical Finding,S,44054006
        1503297,metformin,Drug,RxNorm,Ingredient,S,6809
        40163924,metformin 500 MG,Drug,RxNorm,Clinical Drug,S,860975
        """;

    public static string Write(Clinic clinic, int children = 20)
    {
        var random = new Random(1);
        var people = new StringBuilder("person_id,gender_concept_id,year_of_birth\n");
        var conditions = new StringBuilder("condition_occurrence_id,person_id,condition_concept_id,");
        conditions.Append("condition_start_date\n");
        var drugs = new StringBuilder("drug_exposure_id,person_id,drug_concept_id,drug_exposure_start_date\n");
        var readings = new StringBuilder("measurement_id,person_id,measurement_concept_id,measurement_date,");
        readings.Append("value_as_number,unit_source_value\n");
        static void Add(StringBuilder table, FormattableString row) =>
            table.Append(FormattableString.Invariant(row)).Append('\n');

        for (int patient = 1; patient <= Patients; patient++)
        {
            bool isChild = patient > Unmeasured + Diabetic && patient <= Unmeasured + Diabetic + children;
            int sex = random.Next(2) == 0 ? 8507 : 8532;
            Add(people, $"{patient},{(patient > Patients - 3 ? 0 : sex)},{(isChild ? 2010 : 1940 + patient % 40)}");
            if (patient <= Unmeasured)
                continue;
            if (patient <= Unmeasured + Diabetic)
                Add(conditions, $"{patient},{patient},201826,2010-01-01");

            bool isMolar = patient % 5 < 2;
            bool wasTreated = false;
            double usual = 5.4 + 1.2 * random.NextDouble();
            for (int year = 2016; year < 2020; year++)
            {
                double percent = usual + 0.3 * (random.NextDouble() - 0.5) + (wasTreated ? Effect : 0);
                double value = isMolar ? Math.Round((percent - 2.152) / 0.09148) : Math.Round(percent, 1);
                Add(readings, $"{patient}{year},{patient},3004410,{year}-03-01,{value},{(isMolar ? "mmol/mol" : "%")}");
                wasTreated = value >= (isMolar ? 42 : 6);
                if (wasTreated)
                    Add(drugs, $"{patient}{year},{patient},40163924,{year}-03-08");
            }
        }

        Directory.CreateDirectory(clinic.Folder.PathOf("omop"));
        clinic.Folder.Write("omop/person.csv", people.ToString());
        clinic.Folder.Write("omop/condition_occurrence.csv", conditions.ToString());
        clinic.Folder.Write("omop/drug_exposure.csv", drugs.ToString());
        clinic.Folder.Write("omop/measurement.csv", readings.ToString());
        clinic.Folder.Write("omop/concept.csv", Concepts + "\n");
        clinic.Folder.Write(
            "omop/concept_ancestor.csv",
            "ancestor_concept_id,descendant_concept_id\n201820,201826\n1503297,40163924\n"
        );
        return clinic.Folder.PathOf("omop");
    }
}
