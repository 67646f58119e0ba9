using System.Globalization;
using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Ingestion.Ledger;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Ledger;
using DynRd.Statistics;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Studies.Loading;

/// <summary>How old a table's newest delivery is, and how its rows have changed since the last report.</summary>
internal sealed class Freshness
{
    private const string StateName = "sizes";

    /// <summary>Patients leave a full extract a few at a time. A larger fall suggests that it was cut short.</summary>
    private const double ShrinkToWarnOf = 0.1;

    /// <summary>A file server that takes its local time for UTC is out by less.</summary>
    private static readonly TimeSpan ClockError = TimeSpan.FromDays(1);

    private readonly StudyContext context;
    private readonly LoadedFiles loaded;
    private readonly List<LoadScope> scopes;
    private readonly List<TableSize> reported;

    /// <summary>Make it before loading: a table that was in no report yet is compared with how it is now.</summary>
    public Freshness(StudyContext context, LoadedFiles loaded, List<LoadScope> scopes)
    {
        this.context = context;
        this.loaded = loaded;
        this.scopes = scopes;
        reported = context.Ledger.Recall<List<TableSize>>(StateName) ?? [];
        reported.AddRange([.. loaded.Rows.Tables.Where(table => Reported(NameOf(table)) is null).Select(Size)]);
    }

    /// <summary>Call when a report is written, so that the next one is compared with it.</summary>
    public static void RememberReported(StudyLedger ledger, IEnumerable<Delivered> data) =>
        ledger.Remember(StateName, data.SelectMany(delivered => delivered.Sizes).ToList());

    /// <exception cref="DynRdException">The rows have fallen by more than a step's <c>max_shrink</c>.</exception>
    public Delivered Measure()
    {
        List<LoadEntry> entries = loaded.Ledger.Entries();
        List<TableSize> sizes = [.. loaded.Rows.Tables.Select(Size).Select(Compared)];
        sizes.RemoveAll(size => size is { Rows: 0, RowsBefore: null });
        List<Note> cautions =
        [
            .. from size in sizes
            let fall = Fall(size.RowsBefore, size.Rows)
            where fall > ShrinkToWarnOf
            select DeliveryNotes.FewerRows(size.Table, fall),
        ];
        if (entries.Exists(IsInFuture))
            cautions.Add(DeliveryNotes.FutureFile(Loader.Title(loaded.Ledger.Name)));
        Message? tooOld = scopes.Select(scope => TooOld(scope, entries)).FirstOrDefault(reason => reason is not null);
        return new Delivered(loaded.Ledger.Name, Newest(entries), sizes, cautions, tooOld)
        {
            HasMaxAge = scopes.Exists(scope => scope.Step.MaxAge is not null),
        };
    }

    private static double Fall(long? before, long now) =>
        before is > 0 ? (double)(before.Value - now) / before.Value : 0;

    private static string NameOf(string table) =>
        RecordKind.All.FirstOrDefault(kind => kind.Table == table)?.Plural ?? table;

    private TableSize? Reported(string table) =>
        reported.Find(size => size.Table.Equals(table, StringComparison.OrdinalIgnoreCase));

    private TableSize Size(string table) =>
        new(NameOf(table), loaded.Ledger.Version(), context.Db.CountRows(table), RowsBefore: null);

    private TableSize Compared(TableSize now)
    {
        if (Reported(now.Table) is not { } last)
            return now;
        if (last.Version == now.Version && last.Rows == now.Rows)
            return last;

        double fall = Fall(last.Rows, now.Rows);
        if (scopes.Find(scope => fall > scope.Step.MaxShrink) is { Step: { MaxShrink: { } most } step })
        {
            throw context.Study.FaultAt(
                step.Line,
                $"The rows of {now.Table} would fall from {Wording.Count(last.Rows)} to {Wording.Count(now.Rows)}, "
                    + $"which is {Wording.Percent(fall)}, and {Option("max_shrink")} allows {Wording.Percent(most)}. "
                    + $"Nothing was loaded. Mend the delivery or, if it is right, raise the limit for one run."
            );
        }

        return now with
        {
            RowsBefore = last.Rows == 0 ? null : last.Rows,
        };
    }

    /// <summary>A file with no rows, or with a time in the future, tells nothing, unless all are such.</summary>
    private DateTimeOffset? Newest(IEnumerable<LoadEntry> entries)
    {
        List<LoadEntry> files = [.. entries];
        HashSet<string> withRows = [.. loaded.Ledger.Entries().Where(file => file.Rows > 0).Select(file => file.Hash)];
        List<LoadEntry> telling = files.FindAll(file => withRows.Contains(file.Hash) && !IsInFuture(file));
        return (telling.Count > 0 ? telling : files).Max(file => file.File.WrittenAt);
    }

    private bool IsInFuture(LoadEntry entry) => entry.File.WrittenAt > context.Ledger.StartedAt + ClockError;

    private Message? TooOld(LoadScope scope, List<LoadEntry> entries)
    {
        if (scope.Step.MaxAge is not { } most || Newest(entries.Where(scope.Names)) is not { } newest)
            return null;
        if (context.Ledger.StartedAt - newest <= most)
            return null;
        string written = newest.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
        Message reason =
            $"The newest delivery at {string.Join(", ", scope.Step.Request.Paths)} was written on {written} UTC, "
            + $"which is longer ago than {Option("max_age")} allows. Check the export, or raise the limit.";
        return context.Study.FaultAt(scope.Step.Line, reason).Explanation;
    }
}
