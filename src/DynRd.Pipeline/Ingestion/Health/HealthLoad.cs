using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>What a load of an extract read and left.</summary>
/// <param name="Format">As <c>--as</c> spells it.</param>
/// <param name="Skipped">The count of records left out for each reason.</param>
/// <param name="Warnings">What was assumed.</param>
internal sealed record HealthLoad(
    string Format,
    IReadOnlyDictionary<string, long> Skipped,
    IReadOnlyList<Note> Warnings
)
{
    private const int ReadingCodes = 25,
        TreatmentCodes = 10;

    public int FilesRead { get; init; }

    public int FilesAlreadyLoaded { get; init; }

    /// <summary>Whether the tables may differ from before.</summary>
    public bool Changed { get; init; }

    public long Readings { get; init; }

    public long Treatments { get; init; }

    /// <summary>Readings that are only a limit.</summary>
    public long Censored { get; init; }

    public long Rejected { get; init; }

    /// <summary>Rows that another file or version says too, and that are held once.</summary>
    public long Repeated { get; init; }

    /// <summary>Rows that a later version corrected or withdrew.</summary>
    public long Replaced { get; init; }

    /// <summary>What was read and skipped, in sentences.</summary>
    public IEnumerable<string> Summary()
    {
        if (FilesRead > 0)
        {
            yield return $"Read {Wording.Count(Readings, "reading")}{(Censored > 0 ? $" ({Wording.Count(Censored)} censored)" : "")} and "
                + $"{Wording.Count(Treatments, "treatment")} from {Wording.Count(FilesRead, "file")} ({Format}).";
        }

        if (FilesAlreadyLoaded > 0)
            yield return $"{Wording.Count(FilesAlreadyLoaded, "file")} {(FilesAlreadyLoaded == 1 ? "was" : "were")} already loaded.";
        if (Repeated + Replaced > 0)
        {
            yield return $"Overlap: {Wording.Count(Repeated)} repeated and held once, "
                + $"{Wording.Count(Replaced)} replaced or withdrawn by a later version.";
        }

        foreach (
            (string reason, long count) in Skipped
                .OrderByDescending(skip => skip.Value)
                .ThenBy(skip => skip.Key, StringComparer.Ordinal)
        )
        {
            yield return $"Skipped {reason}: {Wording.Count(count)}.";
        }
    }

    /// <summary>Says what happened on standard error, and prints the database's commonest codes as the result.</summary>
    public void Print(SqliteConnection database, Terminal terminal, OutputFormat format)
    {
        foreach (string line in Summary())
            terminal.Say(line);
        foreach (Note warning in Warnings)
            terminal.Warn(warning);

        using CancellationTokenRegistration interrupt = Connection.Of(database).InterruptOn(terminal.Cancellation);
        IEnumerable<object?[]> Codes(string table, int most) =>
            HealthTables
                .CommonestCodes(database, table, most)
                .Select(code => new object?[] { table, code.Code, code.Rows, code.Patients, code.Units, code.Label });
        object?[][] rows =
        [
            .. Codes(HealthTables.Readings, ReadingCodes),
            .. Codes(HealthTables.Treatments, TreatmentCodes),
        ];
        TableWriter.Write(
            terminal.Out,
            new(["table", "code", "rows", "patients", "measure_units", "label"], rows),
            format
        );
    }
}
