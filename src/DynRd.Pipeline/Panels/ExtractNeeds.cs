using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Panels.Codes;
using DynRd.Statistics;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Panels;

/// <summary>Refuses an option that the extract cannot serve, naming the table as its own format does.</summary>
internal sealed class ExtractNeeds(ExtractContents extract)
{
    private static readonly Need BirthYears = new("years of birth", "PERSON", "Patient", "patients", "patients");
    private static readonly Need Sexes = BirthYears with { What = "patients' sexes" };
    private static readonly Need Deaths = new(
        "dates of death",
        "DEATH",
        "Patient",
        "patients or admissions",
        "patients"
    );
    private static readonly Need Admissions = new(
        "inpatient stays",
        "VISIT_OCCURRENCE",
        "Encounter",
        "admissions",
        "encounters"
    );
    private static readonly Need Diagnoses = new(
        "diagnoses",
        "CONDITION_OCCURRENCE",
        "Condition",
        "diagnoses_icd (with admissions)",
        "conditions"
    );

    /// <exception cref="DynRdException">An option needs a kind of record of which the extract has none.</exception>
    public void Require(PanelOptions options)
    {
        RequirePeople(options);
        if (options.OutcomeEvents.Has(EventSet.Death) && !extract.HasDeaths)
            throw Refusal($"{Option("outcome_event", EventSet.Death)}", Deaths);
        if (extract.HasAdmissions)
            return;

        if (options.OutcomeEvents.Has(EventSet.Admission))
            throw Refusal($"{Option("outcome_event", EventSet.Admission)}", Admissions);
        if (options.ExcludePrior.Has(EventSet.Admission))
            throw Refusal($"{Option("exclude_prior", EventSet.Admission)}", Admissions);
        if (options.IsPerStay && !extract.NamesAdmissions)
            throw Refusal($"{Option("per", Per.Stay)}", Admissions);

        // A stay made from its records ends with the last of them, and a death after that would be missed.
        if (options.IsPerStay && options.OutcomeEvents.Has(EventSet.Death))
            throw Refusal($"{Option("outcome_event", EventSet.Death)} with {Option("per", Per.Stay)}", Admissions);
    }

    /// <summary>Finds a set's diagnoses and treatments.</summary>
    /// <exception cref="DynRdException">It has none.</exception>
    public CodeMatch RequireEvents(CodeFinder codes, CodeSet set, string key)
    {
        if (extract.Has(HealthTables.Diagnoses))
            return codes.Require(set, key, HealthTables.Diagnoses, HealthTables.Treatments);

        // Among treatments alone, a code that finds nothing may well be a diagnosis.
        try
        {
            return codes.RequireEach(set, key, HealthTables.Treatments);
        }
        catch (DynRdException fault)
        {
            Message none = $"The extract has no diagnoses for {Option(key)} to find. {Remedy(Diagnoses)}";
            throw new DynRdException($"{none} {fault.Explanation}", fault);
        }
    }

    private void RequirePeople(PanelOptions options)
    {
        bool Lacks(string column) => !extract.Has($"{ExtractContents.People} WHERE {column} NOT NULL");

        if (options.MinAge is not null && Lacks("birth_year"))
            throw Refusal($"{Option("min_age")}", BirthYears);
        if (options.MaxAge is not null && Lacks("birth_year"))
            throw Refusal($"{Option("max_age")}", BirthYears);
        if (options.With.Contains(Trait.Age) && Lacks("birth_year"))
            throw Refusal($"{Option("with", Trait.Age)}", BirthYears);
        if (options.With.Contains(Trait.Sex) && Lacks("sex"))
            throw Refusal($"{Option("with", Trait.Sex)}", Sexes);
    }

    private DynRdException Refusal(Message option, Need need) =>
        new($"{option} needs {Message.Public(need.What)}, and the extract has none. {Remedy(need)}");

    private Message Remedy(Need need)
    {
        Dictionary<string, string> tables = need.ByFormat();
        string[] own = [.. extract.Formats.Where(tables.ContainsKey).Select(format => tables[format])];
        string names = string.Join(", or ", own.Length > 0 ? own : tables.Values);
        string again = extract.HasOlderRecords
            ? " An earlier version loaded the extract, so load all its files again."
            : "";
        return Message.Public($"They come from {names}: load that too.{again}");
    }

    /// <summary>A kind of record, and the table or resource that holds it in each format.</summary>
    private sealed record Need(string What, string Omop, string Fhir, string Mimic, string Synthea)
    {
        public Dictionary<string, string> ByFormat() =>
            new()
            {
                ["omop"] = $"OMOP's table {Omop}",
                ["fhir"] = $"FHIR's resource {Fhir}",
                ["mimic"] = $"MIMIC-IV's table {Mimic}",
                ["synthea"] = $"Synthea's table {Synthea}",
            };
    }
}
