using DynRd.Pipeline.Ingestion.Files;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>Faults that the readers of several formats meet.</summary>
internal static class ReaderFaults
{
    /// <summary>Whether a library's fault is the file's doing. Its message may quote data, so never show it.</summary>
    public static bool IsDamage(Exception fault) =>
        fault is not (DynRdException or OperationCanceledException or UnauthorizedAccessException);

    public static DynRdException TooWide(InputFile file) =>
        new($"{file.Name} has more than {Wording.Count(Limits.FileColumns, "column")}, the limit. Export fewer.");
}
