namespace DynRd.Pipeline.Simulation.Examples;

/// <summary>A system of codes.</summary>
/// <param name="Name">As OMOP calls it.</param>
/// <param name="Url">As FHIR does.</param>
internal sealed record Vocabulary(string Name, string Url)
{
    public static Vocabulary Loinc { get; } = new("LOINC", "http://loinc.org");

    public static Vocabulary RxNorm { get; } = new("RxNorm", "http://www.nlm.nih.gov/research/umls/rxnorm");

    public static Vocabulary Snomed { get; } = new("SNOMED", "http://snomed.info/sct");

    public static Vocabulary Icd10 { get; } = new("ICD10CM", "http://hl7.org/fhir/sid/icd-10-cm");
}

/// <summary>What was measured, given or diagnosed. No part holds a comma or a quote.</summary>
internal sealed record Term(Vocabulary Vocabulary, string Code, string Label);

/// <summary>A check-up, or a stay in hospital. Its id is unique among all patients.</summary>
internal sealed record ChartVisit(long Id, DateTime Start, DateTime End, bool IsStay);

/// <summary>A test and its result, in a UCUM unit.</summary>
internal sealed record ChartReading(ChartVisit Visit, DateTime Time, Term Term, double Value, string Unit);

/// <summary>A supply of a drug, a procedure or a diagnosis. Only the first has an end.</summary>
internal sealed record ChartEntry(ChartVisit Visit, DateTime Time, Term Term, DateTime? End = null);

/// <summary>
/// All that is recorded of one simulated patient, in no particular format. Each list is in order of time.
/// </summary>
internal sealed class Chart(int patient, int birthYear, bool isFemale)
{
    /// <summary>More than any patient makes.</summary>
    private const long MostVisits = 100;

    private static readonly TimeSpan CheckUpLength = TimeSpan.FromMinutes(30);

    public int Patient => patient;

    public int BirthYear => birthYear;

    public bool IsFemale => isFemale;

    /// <summary>The end of enrolment, which begins with the first visit. Only OMOP records it.</summary>
    public required DateOnly LastDay { get; set; }

    public DateOnly? Death { get; set; }

    public List<ChartVisit> Visits { get; } = [];

    public List<ChartReading> Readings { get; } = [];

    public List<ChartEntry> Drugs { get; } = [];

    public List<ChartEntry> Procedures { get; } = [];

    public List<ChartEntry> Diagnoses { get; } = [];

    public ChartVisit AddCheckUp(DateTime start) => AddVisit(start, start + CheckUpLength, isStay: false);

    public ChartVisit AddStay(DateTime start, DateTime end) => AddVisit(start, end, isStay: true);

    private ChartVisit AddVisit(DateTime start, DateTime end, bool isStay)
    {
        var visit = new ChartVisit(patient * MostVisits + Visits.Count, start, end, isStay);
        Visits.Add(visit);
        return visit;
    }
}
