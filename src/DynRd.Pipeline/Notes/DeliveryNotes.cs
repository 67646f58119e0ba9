using System.Globalization;
using DynRd.Statistics;
using static DynRd.Statistics.Advice;
using static DynRd.Statistics.Message;
using static DynRd.Statistics.Wording;

namespace DynRd.Pipeline.Notes;

/// <summary>The catalogue's notes on which files count, and on how fresh and whole they are.</summary>
internal static class DeliveryNotes
{
    private static readonly NoteKind OutrankedRepeatKind = new(
        "outranked-repeat",
        "A new file repeats an older one and was not loaded again, so the rows that came between them still stand."
    );

    public static Note OutrankedRepeat(string files) => Outranked(files, "take the older file out with dynrd unload");

    public static Note OutrankedReturn(string files) => Outranked(files, "dynrd unload it, and load it again");

    public static bool IsOutrankedRepeat(Note note) => note.Code == OutrankedRepeatKind.Code;

    private static Note Outranked(string files, string remedy)
    {
        Message wholeData = InStudy($" If each file is the whole data, set {Option("mode", "latest")}.", Empty);
        return OutrankedRepeatKind.Saying(
            $"The content of {files} came before under another name, and was not loaded again, so the rows that "
                + $"have replaced it since still stand. For it to win, {Public(remedy)}.{wholeData}"
        );
    }

    private static readonly NoteKind OutrankedFileKind = new(
        "outranked-file",
        "Rows of a file have given way to those of one that is older and earlier by name, but was first loaded later."
    );

    public static Note OutrankedFile(string files) =>
        OutrankedFileKind.Saying(
            $"Rows of {files} have given way to those of a file that is older and earlier by name, but was first "
                + $"loaded later. That is right if the older file is the correction. "
                + $"If not, dynrd unload the newer and run again."
        );

    private static readonly NoteKind RepeatKind = new(
        "repeated-file",
        "A file has the content of an older one. It counts once, at the rank of the older."
    );

    public static Note Repeat(string files) =>
        RepeatKind.Saying($"The content of {files} came before under another name. It counts once, at that rank.");

    private static readonly NoteKind CountedOnceKind = new(
        "repeated-file",
        "Several files have the same content. It counts once, at the rank of the last."
    );

    public static Note CountedOnce(string files) =>
        CountedOnceKind.Saying($"The content of {files} is also in a later file. It counts once, at that rank.");

    private static readonly NoteKind OverwrittenKind = new(
        "corrected-file",
        "A file was overwritten with the content of another, so its own rows were removed."
    );

    public static Note Overwritten(string files) =>
        OverwrittenKind.Saying($"The earlier rows of {files} were removed: another file's content has that name now.");

    private static readonly NoteKind NoLongerNamedKind = new(
        "unloaded-files",
        "The study no longer names some files that it had loaded, so their rows were taken out."
    );

    public static Note NoLongerNamed(string files) =>
        NoLongerNamedKind.Saying($"The study no longer names {files}, whose rows were taken out.");

    private static readonly NoteKind PipedRowsKind = new(
        "unnamed-rows",
        "A table also holds rows that were loaded from standard input, which the study does not name. They count."
    );

    public static Note PipedRows(string table) =>
        PipedRowsKind.Saying(
            $"Rows that were loaded into {Public(table)} from standard input count too, though the study does not "
                + $"name them. To take them out, run dynrd unload with - for the file."
        );

    private static readonly NoteKind NotReadAgainKind = new(
        "not-read-again",
        "Some files that have left would now be read better, and their rows may be incomplete. Put them back."
    );

    public static Note NotReadAgain(string files) =>
        NotReadAgainKind.Saying(
            $"The rows of {files} may be incomplete: an earlier version of DynRd read them, or their table was "
                + $"dropped. Put those files back for one run, or take them out with dynrd unload."
        );

    private static readonly NoteKind NoFilesKind = new(
        "no-files",
        "No file was found where the study looks for its data, so the answer rests on the rows loaded earlier."
    );

    public static Note NoFiles(string pattern) =>
        NoFilesKind.Saying($"There is no file at {pattern} now. The rows that were loaded earlier are kept.");

    private static readonly NoteKind NothingMirroredKind = new(
        "no-files",
        "No file was found at one of the paths that the study mirrors, so no rows come from there."
    );

    public static Note NothingMirrored(string pattern) =>
        NothingMirroredKind.Saying($"There is no file at {pattern} now, so no rows come from there.");

    private static readonly NoteKind NotNewestKind = new(
        "not-newest",
        "The delivery that was used is the last by name, but another was written after it."
    );

    public static Note NotNewest(string used, string newer) =>
        NotNewestKind.Saying(
            $"{used} was taken for the last delivery, but {newer} was written after it. If that one is meant, make "
                + $"all deliveries files or all folders, and name them by year, month and day, as in 2025-01-31."
        );

    private static readonly NoteKind EmptyDeliveryKind = new(
        "no-files",
        "The last delivery is an empty folder, so the one before it was used."
    );

    public static Note EmptyDelivery(string empty, string used) =>
        EmptyDeliveryKind.Saying($"The last delivery, {empty}, has no files, so {used} was used.");

    private static readonly NoteKind OnlyLastOfFolderKind = new(
        "partial-delivery",
        "Only the last file of a folder was used, and the others in it may be parts of the same delivery."
    );

    public static Note OnlyLastOfFolder(string used) =>
        OnlyLastOfFolderKind.Saying(
            $"Of the files in its folder, only {used} was used. If each folder is one delivery, have "
                + $"{Option("files")} name the folders, as in \"inbox/*\"."
        );

    private static readonly NoteKind FutureFileKind = new(
        "future-file",
        "A file is dated in the future, so the age of the data is not known."
    );

    public static Note FutureFile(string table) =>
        FutureFileKind.Saying(
            $"A file of {Public(table)} is dated in the future, so the age of the data is not known. Check the clock "
                + $"of the machine that wrote it."
        );

    private static readonly NoteKind OldDataKind = new("old-data", "No new data have come for a long time.");

    public static Note OldData(string table, DateTimeOffset asOf) =>
        OldDataKind.Saying(
            $"No new data have come for {Public(table)} since "
                + $"{Public(asOf.ToString("d MMMM yyyy", CultureInfo.InvariantCulture))}. "
                + $"Check the export, or say how old they may be with {Option("max_age")}."
        );

    private static readonly NoteKind FewerRowsKind = new(
        "fewer-rows",
        "A table has far fewer rows than before, so a delivery may be incomplete."
    );

    public static Note FewerRows(string table, double share) =>
        FewerRowsKind.Saying(
            $"The rows of {Public(table)} have fallen by {Public(Percent(Math.Round(share, digits: 2)))}, so a "
                + $"delivery may be incomplete. {Option("max_shrink")} says what fall stops the run."
        );

    private static readonly NoteKind NotRefreshedKind = new(
        "not-refreshed",
        "The study reads a table that it does not bring up to date, so the answer may be stale."
    );

    public static Note NoLongerLoaded(string table) =>
        NotRefreshedKind.Saying(
            $"The study reads {Public(table)}, which none of its steps loads any more, so it may be stale. Add a "
                + $"[[load]] for it, or load it with dynrd load."
        );

    public static Note MadeByAnother(string table, string study) =>
        NotRefreshedKind.Saying(
            $"The study reads {Public(table)}, which is as the last run of {Public(study)} left it, so it may be "
                + $"stale. Make it in a step of this study."
        );
}
