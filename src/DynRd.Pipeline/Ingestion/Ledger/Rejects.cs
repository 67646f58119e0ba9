using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Ledger;

/// <summary>Where in dynrd_rejects the bad rows of one file go.</summary>
/// <param name="Database">A migrated database.</param>
/// <param name="Table">The table being filled.</param>
/// <param name="LoadId">The file's entry in the ledger; null for a file that an estimate reads.</param>
/// <param name="Host">Whose words the reasons are stored in.</param>
internal sealed record RejectStore(Connection Database, string Table, long? LoadId, Host Host)
{
    public void Add(string file, long line, Message reason, string? content)
    {
        using Statement insert = Database.Prepare(
            "INSERT INTO dynrd_rejects (table_name, file, line, reason, content, load_id) VALUES (?, ?, ?, ?, ?, ?)"
        );
        new RowBinder(insert).Text(Table).Text(file).Integer(line).Text(reason.For(Host)).Text(content).Integer(LoadId);
        insert.Run();
    }
}

/// <summary>What becomes of one file's bad rows: the first stops the load, or on request all are set aside.</summary>
/// <param name="file">The file's name in messages.</param>
/// <param name="place">What the file's rows are counted in: "line", "row" and so on.</param>
/// <param name="allowed">Whether the user asked for bad rows to be set aside.</param>
/// <param name="store">Null where nothing is kept, so that they are only counted.</param>
internal sealed class Rejects(string file, string place, bool allowed, RejectStore? store)
{
    private Message? first;

    public long Count { get; private set; }

    /// <summary>The note that says so, if any row was set aside.</summary>
    public Note? Summary =>
        first is null ? null : LoadNotes.RejectedRows(file, Count, stored: store is not null, first);

    /// <param name="line">Where the row starts.</param>
    /// <param name="reason">The rest of a sentence that starts with "line 7", with no final stop and no values.</param>
    /// <param name="content">The row as it was written.</param>
    /// <exception cref="DynRdException">Bad rows are not allowed.</exception>
    public void Add(long line, Message reason, string? content)
    {
        if (!allowed)
            throw BadRows.Stop(file, place, line, reason);
        first ??= $"{place} {line}, {reason}";
        Count++;
        store?.Add(file, line, reason, content);
    }
}
