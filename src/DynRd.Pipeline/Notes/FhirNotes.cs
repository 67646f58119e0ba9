using DynRd.Statistics;
using static DynRd.Statistics.Wording;

namespace DynRd.Pipeline.Notes;

/// <summary>The catalogue's notes that only FHIR gives rise to.</summary>
internal static class FhirNotes
{
    private static readonly NoteKind MissingPagesKind = new(
        "partial-export",
        "The export is not whole: pages or files that it speaks of were not loaded."
    );

    public static Note MissingPages(long found, long expected) =>
        MissingPagesKind.Saying(
            $"The export is not whole: its bundles hold {Count(found)} of the {Count(expected, "resource")} that "
                + $"their searches found. Follow each page's next link, and load the other pages too."
        );

    public static Note NoLastPage() =>
        MissingPagesKind.Saying(
            $"The export is not whole: every page of its search has a next link, so the last is missing. Follow those "
                + $"links, and load the other pages too."
        );

    /// <param name="manifest">Its path.</param>
    /// <param name="shortfalls">Such as "Observation (1 of 3 files)".</param>
    public static Note MissingFiles(string manifest, string shortfalls) =>
        MissingPagesKind.Saying(
            $"The export is not whole: {manifest} lists more than was loaded from its folder: {shortfalls}. Download "
                + $"the rest into that folder, and load it again."
        );

    private static readonly NoteKind ExportErrorsKind = new(
        "export-errors",
        "The server reported problems with the export, which may therefore lack records."
    );

    public static Note ExportErrors(string manifest) =>
        ExportErrorsKind.Saying(
            $"{manifest} lists errors, so the server may have left records out. Read the files under its key error."
        );

    private static readonly NoteKind SharedIdsKind = new(
        "shared-ids",
        "Records of different patients that have one id were taken for different records."
    );

    public static Note SharedIds(long records) =>
        SharedIdsKind.Saying(
            $"Records that have the id of another patient's, and were taken for different records: {Count(records)}. "
                + $"That is right if the files number their resources separately, though a deletion then removes them "
                + $"all. If the patient was corrected, take the record out of the earlier file, and load that again."
        );

    private static readonly NoteKind MovedRecordsKind = new(
        "moved-records",
        "Records whose later version names another patient are held for that patient only."
    );

    public static Note MovedRecords(long records) =>
        MovedRecordsKind.Saying(
            $"Records whose later version names another patient, and are held for that one only: {Count(records)}."
        );

    private static readonly NoteKind MergedPatientsKind = new(
        "merged-patients",
        "Patients whom the source has merged were joined under the id that is still in use."
    );

    public static Note MergedPatients(long ids) =>
        MergedPatientsKind.Saying(
            $"Patient ids that Patient.link says were replaced, whose records were joined to those of the id in use: "
                + $"{Count(ids)}."
        );

    private static readonly NoteKind LinkedPatientsKind = new(
        "linked-patients",
        "Patients whom the source links without merging them count as several."
    );

    public static Note LinkedPatients(long ids) =>
        LinkedPatientsKind.Saying(
            $"Patient ids that another Patient links to by refer or seealso, and that count as patients of their own: "
                + $"{Count(ids)}. If they are the same people, make those links replaced-by, and load the file again."
        );

    private static readonly NoteKind UnknownIngredientsKind = new(
        "unknown-ingredients",
        "Some treatments are not found by all their ingredients, because those resources were not loaded."
    );

    public static Note UnknownIngredients(long treatments) =>
        UnknownIngredientsKind.Saying(
            $"Treatments with an ingredient that has no code until its Medication or Substance is loaded: "
                + $"{Count(treatments)}."
        );

    private static readonly NoteKind DatedByRecordingKind = new(
        "caveat",
        "Conditions without a full date of onset were dated by when they were recorded, which may be later."
    );

    public static Caveat DatedByRecording { get; } =
        new(DatedByRecordingKind, "conditions without a full date of onset, dated by when they were recorded");

    private static readonly NoteKind DatedByEncounterKind = new(
        "caveat",
        "Conditions without a full date were dated by the end of their encounter."
    );

    public static Caveat DatedByEncounter { get; } =
        new(DatedByEncounterKind, "conditions without a full date, dated by the end of their encounter");

    private static readonly NoteKind StoppedUndatedKind = new(
        "caveat",
        "Requests that were stopped on an unknown date run for as long as was planned, which may be too long."
    );

    public static Caveat StoppedUndated { get; } =
        new(StoppedUndatedKind, "requests that were stopped on an unknown date, as running to their planned end");
}
