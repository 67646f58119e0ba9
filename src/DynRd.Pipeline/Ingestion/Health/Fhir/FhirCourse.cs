using System.Text.Json;
using DynRd.Pipeline.Ingestion.Values;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>When a treatment starts, and how long it runs. Each type and version has its own names for those.</summary>
internal sealed class FhirCourse
{
    private readonly JsonElement resource;
    private readonly JsonElement validity;

    /// <summary>Its own Timing, and those of its dosages. A taper has one for each step.</summary>
    private readonly JsonElement[] timings;

    /// <summary>Its own Period, or else the bounds of its timings.</summary>
    private readonly JsonElement[] periods;

    // R5's MedicationAdministration spells "occurence" so.
    public FhirCourse(JsonElement resource)
    {
        this.resource = resource;
        validity = resource.Get("dispenseRequest"u8).Get("validityPeriod"u8);
        JsonElement timing = resource
            .Get("effectiveTiming"u8)
            .Or(resource.Get("occurrenceTiming"u8))
            .Or(resource.Get("occurenceTiming"u8));
        IEnumerable<JsonElement> dosages = resource.Get("dosageInstruction"u8).Or(resource.Get("dosage"u8)).Items();
        timings = [.. dosages.Select(dosage => dosage.Get("timing"u8)).Prepend(timing).Where(FhirJson.IsPresent)];

        JsonElement period = resource
            .Get("effectivePeriod"u8)
            .Or(resource.Get("performedPeriod"u8))
            .Or(resource.Get("occurrencePeriod"u8))
            .Or(resource.Get("occurencePeriod"u8))
            .Or(resource.Get("effectiveDosePeriod"u8));
        periods = period.IsPresent() ? [period] : [.. Bounds(repeat => repeat.Get("boundsPeriod"u8))];
    }

    /// <summary>When it was decided on or given, as written; absent if the resource does not say.</summary>
    public JsonElement Start =>
        resource
            .Get("authoredOn"u8)
            .Or(resource.Get("effectiveDateTime"u8))
            .Or(resource.Get("performedDateTime"u8))
            .Or(resource.Get("occurrenceDateTime"u8))
            .Or(resource.Get("occurenceDateTime"u8))
            .Or(resource.Get("whenHandedOver"u8))
            .Or(resource.Get("whenPrepared"u8))
            .Or(FirstDose);

    /// <summary>Whether, having no end, it still ran when the extract was made.</summary>
    public bool IsOpen
    {
        get
        {
            if (periods.Append(validity).Any(period => period.Get("end"u8).IsPresent()))
                return false;

            // R5's statements have no such status, but a Period without an end is ongoing by definition.
            string status = resource.Status();
            return status is "active" or "in-progress" || (status == "recorded" && periods.Length > 0);
        }
    }

    /// <summary>Whether it is a request that was stopped early, with nothing to say when.</summary>
    public bool WasStoppedUndated =>
        resource.Get("intent"u8).IsPresent()
        && resource.Status() == "stopped"
        && !resource.Get("statusChanged"u8).IsPresent();

    private JsonElement FirstDose =>
        periods
            .FirstOrDefault()
            .Get("start"u8)
            .Or(timings.FirstOrDefault().Get("event"u8).FirstItem())
            .Or(validity.Get("start"u8));

    /// <summary>
    /// The end of a dispense's supply, else of the dosing, else of a request's supplies, else of the time in which they
    /// may be dispensed. Null if the resource has none of them.
    /// </summary>
    public Moment? End(Moment start)
    {
        // A dispense often repeats the dosing of the whole prescription, of which it is one part.
        Moment firstDose = FirstDose.Time() ?? start;
        Moment supplied = firstDose.Local > start.Local ? firstDose : start;
        Moment? planned = FhirDuration.EndOf(supplied, resource.Get("daysSupply"u8), usualUnit: "d")
            ?? EndOfDosing(firstDose)
            ?? EndOfSupplies(supplied)
            ?? validity.EndTime();

        // Only R5 says when a request was stopped.
        bool isOver = resource.Get("intent"u8).IsPresent() && resource.Status() is "stopped" or "ended";
        Moment? stopped = isOver ? resource.Get("statusChanged"u8).Time() : null;
        return stopped?.Local < planned?.Local ? stopped : planned ?? stopped;
    }

    private static Moment? Latest(IEnumerable<Moment?> times) => times.MaxBy(time => time?.Local);

    private Moment? EndOfDosing(Moment firstDose)
    {
        if (periods.Length > 0)
        {
            Moment?[] ends = [.. periods.Select(FhirJson.EndTime)];
            return ends.Contains(null) ? null : Latest(ends);
        }

        // The durations of several dosages may run together or in turn, so the longest is the least that is sure.
        IEnumerable<Moment?> bounded = Bounds(repeat => repeat.Get("boundsDuration"u8))
            .Select(duration => FhirDuration.EndOf(firstDose, duration));
        JsonElement[] doses = [.. timings.SelectMany(timing => timing.Get("event"u8).Items())];
        return Latest(bounded) ?? (doses.Length > 1 ? Latest(doses.Select(FhirJson.Time)) : null);
    }

    // The repeats are in addition to the first supply.
    private Moment? EndOfSupplies(Moment supplied)
    {
        JsonElement request = resource.Get("dispenseRequest"u8);
        long supplies = 1 + (request.Get("numberOfRepeatsAllowed"u8).Count() ?? 0);
        return FhirDuration.EndOf(supplied, request.Get("expectedSupplyDuration"u8), supplies, usualUnit: "d");
    }

    private IEnumerable<JsonElement> Bounds(Func<JsonElement, JsonElement> inRepeat) =>
        timings.Select(timing => inRepeat(timing.Get("repeat"u8))).Where(FhirJson.IsPresent);
}
