using System.Text.Json;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>
/// The elements that say that what a resource tells of did not happen to its patient, or has not yet.
/// </summary>
internal static class FhirModifiers
{
    public const string UnknownMeaning = "with a modifierExtension, which may change their meaning";

    private static readonly HashSet<string> VoidStatuses =
    [
        "entered-in-error",
        "cancelled",
        "not-done",
        "not-taken",
        "declined",
        "draft",
        "intended",
        "planned",
        "preparation",
    ];

    /// <summary>The flags by which DSTU2 and STU3 say it, which converted resources may keep.</summary>
    private static readonly byte[][] OlderDenials =
    [
        [.. "notGiven"u8],
        [.. "wasNotGiven"u8],
        [.. "wasNotTaken"u8],
        [.. "notDone"u8],
        [.. "notPerformed"u8],
    ];

    /// <summary>Why a resource of any type is left out, to follow "Observation resources"; null if it is not.</summary>
    public static string? OfAnyType(JsonElement resource)
    {
        string status = resource.Status();
        if (VoidStatuses.Contains(status))
            return $"with status {status}";
        if (HasUnknownMeaning(resource))
            return UnknownMeaning;
        return FocusesElsewhere(resource) ? "whose focus is not the patient, but for example a fetus or donor" : null;
    }

    /// <summary>The same for what only a treatment can say.</summary>
    public static string? OfTreatment(JsonElement resource, string type)
    {
        if (resource.Get("doNotPerform"u8).IsTrue() || resource.Get("intent"u8).Code() is "proposal" or "option")
            return "that only propose a treatment, or forbid it";
        if (resource.Get("intent"u8).Code() == "plan")
            return "that only plan a treatment";
        if (type == "MedicationDispense" && WasNotHandedOver(resource))
            return "that were not handed over";
        if (type == "MedicationAdministration" && IsWithheld(resource))
            return "whose dose was held, or was zero";
        bool hasOlderDenial = OlderDenials.Any(flag => resource.Get(flag).IsTrue());
        if (hasOlderDenial || resource.Get("taken"u8).Code() == "n" || IsNotAdheredTo(resource))
            return "that say that the treatment was not given or taken";
        return null;
    }

    /// <summary>An infusion that is on hold has run until then, and one with a rate may give no total dose.</summary>
    public static bool IsWithheld(JsonElement administration)
    {
        JsonElement dosage = administration.Get("dosage"u8);
        bool hasRate = dosage.Get("rateQuantity"u8).Or(dosage.Get("rateRatio"u8)).IsPresent();
        if (dosage.Get("dose"u8).Get("value"u8).Number() == 0 && !hasRate)
            return true;
        JsonElement instant = administration.Get("effectiveDateTime"u8).Or(administration.Get("occurenceDateTime"u8));
        return administration.Status() == "on-hold" && instant.IsPresent();
    }

    /// <summary>FHIR forbids using an element whose modifier extensions are not understood.</summary>
    public static bool HasUnknownMeaning(JsonElement element) =>
        element.Get("modifierExtension"u8).FirstItem().IsPresent();

    private static bool FocusesElsewhere(JsonElement resource)
    {
        foreach (JsonElement focus in resource.Get("focus"u8).Items())
        {
            string? subject = resource.Get("subject"u8).Get("reference"u8).Text();
            if (focus.Get("reference"u8).Text() is not { } reference || reference != subject)
                return true;
        }

        return false;
    }

    // A dispense that is in progress is ready to be picked up.
    private static bool WasNotHandedOver(JsonElement dispense)
    {
        if (dispense.Get("notPerformedReason"u8).IsPresent())
            return true;
        bool isUnfinished = dispense.Status() is "in-progress" or "on-hold" or "stopped";
        return isUnfinished && !dispense.Get("whenHandedOver"u8).IsPresent();
    }

    // In R5 this takes the place of R4's statuses. A drug that was stopped or held was taken until its period ended.
    private static bool IsNotAdheredTo(JsonElement statement)
    {
        bool hasEnded = statement.Get("effectivePeriod"u8).Get("end"u8).IsPresent();
        bool Denies(string code) =>
            code == "not-taking"
            || (!hasEnded && code.StartsWith("on-hold", StringComparison.Ordinal))
            || (!hasEnded && code.StartsWith("stopped", StringComparison.Ordinal));

        return statement.Get("adherence"u8).Get("code"u8).Codes().Any(Denies);
    }
}
