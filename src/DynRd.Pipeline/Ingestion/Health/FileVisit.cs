using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>One reading of one file: its options, its progress and its bad rows.</summary>
internal sealed class FileVisit(
    InputFile input,
    ReadOptions options,
    Connection database,
    long? loadId,
    Terminal terminal
)
{
    private readonly Dictionary<string, Rejects> rejects = [];

    public InputFile Input => input;

    public ReadOptions Options => options;

    public string Name => input.Name;

    /// <summary>What was assumed about the file.</summary>
    public List<Note> Warnings { get; } = [];

    /// <summary>The pseudonym of whoever a device export names.</summary>
    public string? Wearer { get; set; }

    /// <summary>Whether only the file's own name says whose it is.</summary>
    public bool IsNameless { get; set; }

    public long Rejected => rejects.Values.Sum(kind => kind.Count);

    public IEnumerable<Note> RejectNotes => rejects.Values.Select(kind => kind.Summary).OfType<Note>();

    /// <summary>Call for each row or resource, with the count so far.</summary>
    public void Tick(long count)
    {
        if (count % 1024 != 0)
            return;
        terminal.Cancellation.ThrowIfCancellationRequested();
        terminal.Progress($"Reading {Name}: {Wording.Percent(input.ShareRead)}");
    }

    /// <summary>Stops the load, or sets the row aside. Its content is not kept, since it may hold a name or an address.</summary>
    public void Reject(long number, Message reason, string place = "line")
    {
        if (!rejects.TryGetValue(place, out Rejects? kind))
        {
            rejects[place] = kind = new(
                database,
                HealthTables.Ledger,
                Name,
                loadId,
                options.Rejects,
                terminal.Host,
                place
            );
        }

        kind.Add(number, reason, content: null);
    }
}
