using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Ledger;

/// <summary>What becomes of one file's bad rows: the first stops the load, or on request they all go to dynrd_rejects.</summary>
/// <param name="db">The database. If it has no rejects table, as a temporary one has not, the rows are only counted.</param>
/// <param name="table">The table being loaded.</param>
/// <param name="file">The file's name in messages.</param>
/// <param name="loadId">The file's entry in the ledger, if it has one.</param>
/// <param name="allowed">Whether the user asked for <c>--rejects</c>.</param>
/// <param name="host">Whose words a stored reason is in.</param>
/// <param name="place">What the file's rows are counted in.</param>
internal sealed class Rejects(
    Connection db,
    string table,
    string file,
    long? loadId,
    bool allowed,
    Host host,
    string place = "line"
)
{
    private bool stored;
    private string? first;

    public long Count { get; private set; }

    /// <summary>The note that says so, if any row was set aside.</summary>
    public Note? Summary =>
        Count == 0
            ? null
            : new(
                "rejected-rows",
                $"{Wording.Count(Count, "bad row")} of {file} {(Count == 1 ? "was" : "were")} "
                    + $"{(stored ? "set aside in the table dynrd_rejects" : "left out")}. "
                    + $"The first, {first}."
            );

    /// <param name="line">Where the row starts.</param>
    /// <param name="reason">The rest of a sentence that starts with "line 7", with no final stop and none of the row's values.</param>
    /// <param name="content">The row as it was written.</param>
    /// <exception cref="DynRdException">Rejects were not asked for.</exception>
    public void Add(long line, Message reason, string? content)
    {
        if (!allowed)
            throw BadRows.Stop(file, place, line, reason);
        if (Count++ == 0)
            (stored, first) = (db.HasTable("dynrd_rejects"), $"{place} {line}, {reason.For(host)}");
        if (stored)
        {
            db.Execute(
                "INSERT INTO dynrd_rejects (table_name, file, line, reason, content, load_id) VALUES (?1, ?2, ?3, ?4, ?5, ?6)",
                table,
                file,
                line,
                reason.For(host),
                content,
                loadId
            );
        }
    }
}
