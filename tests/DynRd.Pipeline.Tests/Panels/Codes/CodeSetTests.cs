using CsCheck;
using Dapper;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Panels.Codes;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Tests.Ingestion.Health;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Tests.Panels.Codes;

public sealed class CodeSetTests : IDisposable
{
    private const string Icd10Url = "http://hl7.org/fhir/sid/icd-10-cm";

    private readonly Clinic clinic = new();
    private readonly SqliteConnection db;

    public CodeSetTests()
    {
        clinic.LoadReadings("a 2339-0 1 mg/dL");
        db = Database.Open(clinic.Db);
    }

    public void Dispose()
    {
        db.Dispose();
        clinic.Dispose();
    }

    [Theory]
    [InlineData("E11.9", "a b c f")]
    [InlineData("e119", "a b c f")]
    [InlineData("E11*", "a b c d f")]
    [InlineData("E11.*", "a b c d f")]
    [InlineData("E11.6*", "d")]
    [InlineData("250.00", "e")]
    [InlineData("ICD9CM|250*", "e")]
    [InlineData("urn:oid:2.16.840.1.113883.6.90|E11.9", "a b f")]
    [InlineData("|E11.9", "c")]
    [InlineData("E87.6", "g")]
    [InlineData("icd9|E876", "h")]
    [InlineData("icd10|E87*", "g")]
    [InlineData("201826", "f i")]
    [InlineData("icd9|*", "e h")]
    public void An_icd_code_is_found_with_or_without_its_dot(string codes, string patients)
    {
        AddDiagnoses();
        Assert.Equal(patients, Patients(Find(codes)));
    }

    [Theory]
    [InlineData("E876", "icd10|E876 or icd9|E876")]
    [InlineData("E8*", "icd10|E8* or icd9|E8*")]
    [InlineData("V58*", "icd9|V58* or |V58*")]
    [InlineData("25.000", "Near codes are 25000")]
    [InlineData("E12*", "Near codes are E11")]
    [InlineData("loinc|E11.9", "icd10|E11.9 (Diabetes)")]
    [InlineData("diabetes", "E11.9 (Diabetes)")]
    [InlineData("E11", "E11* finds all the codes that start so")]
    [InlineData("Z99", "The commonest codes are")]
    [InlineData("descendants:201820", "CONCEPT_ANCESTOR")]
    public void A_set_that_is_ambiguous_or_finds_nothing_is_refused(string codes, string offer)
    {
        AddDiagnoses();
        Add("j", "ICD9CM", "V5867");
        Add("k", system: null, "V58-local");
        Assert.Contains(offer, Assert.Throws<DynRdException>(() => Find(codes)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("E11*", "icd-revision")]
    [InlineData("250*", "icd-revision")]
    [InlineData("E11*,250*", "")]
    [InlineData("E11*,250*,I64", "unmatched-codes")]
    public void What_a_set_may_miss_is_noted(string codes, string notes)
    {
        AddDiagnoses();
        Assert.Equal(notes, string.Join(' ', Find(codes).Notes.Select(note => note.Code)));
    }

    [Theory]
    [InlineData("E11", "E11 does not find E11.9")]
    [InlineData("E11.6", "E11.6 does not find E1165")]
    [InlineData("e11.x", "e11.x does not find E11.9")]
    [InlineData("E11%", "E11% does not find E11.9")]
    [InlineData("E10-E14", "E10-E14 does not find E11.9")]
    [InlineData("icd9|250", "icd9|250 does not find 25000")]
    [InlineData("38.9", "38.9 does not find 0389")]
    [InlineData("E11,E11.9,E11.65", null)]
    [InlineData("Heart failure", "Heart failure does not find HEART_FAILURE")]
    [InlineData("E11.9", null)]
    [InlineData("icd10|250", null)]
    [InlineData("E12-E14", null)]
    [InlineData("4405", null)]
    public void Records_that_a_term_was_probably_meant_for_are_noted(string codes, string? example)
    {
        AddDiagnoses();
        Add("j", "ICD9CM", "0389");
        Add("k", "local", "7", "|HEART_FAILURE");
        Note? note = Find($"E87.6,{codes}").Notes.FirstOrDefault(note => note.Code == "near-missed-codes");

        if (example is null)
            Assert.Null(note);
        else
            Assert.Contains(example, note?.Message.For(Host.Study), StringComparison.Ordinal);
    }

    [Fact]
    public void Descendants_are_a_concept_and_all_below_it()
    {
        AddDiagnoses();
        Add("j", "omop", "201820");
        Add("k", "local", "201820");
        db.Execute("INSERT INTO dynrd_ancestors (ancestor, descendant, hierarchy) VALUES ('201820', '201826', 1)");
        Assert.Equal("f i j", Patients(Find("descendants:201820")));
    }

    [Theory]
    [InlineData("6809", "a b")]
    [InlineData("1503297", "a b")]
    [InlineData("860975", "a")]
    [InlineData("descendants:1", "a b")]
    [InlineData("Metformin ER", "c")]
    public void A_drug_is_found_by_its_ingredients_but_not_by_other_ancestors(string codes, string patients)
    {
        db.Execute(
            """
            INSERT INTO treatments (patient, time, code, system, codings, order_codings, kind, source, position)
            VALUES ('a', '2020', '860975', 'RxNorm', 'omop|1', NULL, 'drug', 1, 1),
                   ('b', '2020', '860977', 'RxNorm', 'omop|2', NULL, 'drug', 1, 2),
                   ('c', '2020', 'dose', NULL, NULL, '|Metformin_ER', 'drug', 1, 3);
            INSERT INTO dynrd_ancestors
                (ancestor, descendant, ancestor_system, ancestor_code, ancestor_class, hierarchy)
            VALUES ('1503297', '1', 'RxNorm', '6809', 'Ingredient', 1),
                   ('1503297', '2', 'RxNorm', '6809', 'Ingredient', 1),
                   ('1', '2', 'RxNorm', '860975', 'Clinical Drug', 1);
            """
        );
        Assert.Equal(patients, Patients(Find(codes, HealthTables.Treatments), HealthTables.Treatments));
    }

    [Fact]
    public void The_condition_selects_just_the_records_that_carry_the_code()
    {
        Gen<(string System, string Code)> coding = Gen.Select(Gen.OneOf("x", "y"), Gen.OneOf("1", "2", "o'"));
        Gen.Select(coding, coding)
            .Array[1, 12]
            .Sample(
                records =>
                {
                    db.Execute("DELETE FROM dynrd_diagnoses");
                    foreach ((int index, var record) in records.Index())
                        Add($"{index:00}", record.Item1.System, record.Item1.Code, Written(record.Item2));

                    (string, string) wanted = records[0].Item2;
                    IEnumerable<string> carriers =
                        from each in records.Index()
                        where each.Item.Item1 == wanted || each.Item.Item2 == wanted
                        select $"{each.Index:00}";
                    Assert.Equal(string.Join(' ', carriers), Patients(Find(Written(wanted))));
                },
                seed: "0000000000001",
                iter: 40,
                threads: 1
            );
    }

    private static string Written((string System, string Code) coding) => $"{coding.System}|{coding.Code}";

    private void AddDiagnoses()
    {
        Add("a", Icd10Url, "E11.9", label: "Diabetes");
        Add("b", "ICD10CM", "E119");
        Add("c", system: null, "E11.9");
        Add("d", "ICD10CM", "E1165");
        Add("e", "ICD9CM", "25000");
        Add("f", "SNOMED", "44054006", "omop|201826 ICD10CM|E11.9");
        Add("g", "ICD10CM", "E876");
        Add("h", "ICD9CM", "E876");
        Add("i", "SNOMED", "44054006", "omop|201826 omop|250123");
    }

    private void Add(string patient, string? system, string code, string? codings = null, string? label = null) =>
        db.Execute(
            """
            INSERT INTO dynrd_diagnoses (patient, time, timed, code, system, codings, label, source, position)
            VALUES (@patient, '2020-01-01', 0, @code, @system, @codings, @label, 1, 1)
            """,
            new
            {
                patient,
                code,
                system,
                codings,
                label,
            }
        );

    private CodeMatch Find(string codes, string table = HealthTables.Diagnoses) =>
        new CodeFinder(db).Require(CodeSet.Parse([codes], files: null), "exclude_prior", table);

    private string Patients(CodeMatch match, string table = HealthTables.Diagnoses) =>
        string.Join(' ', db.Query<string>($"SELECT patient FROM {table} WHERE {match.Sql(table)} ORDER BY patient"));
}
