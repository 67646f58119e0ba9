using Dapper;
using DynRd.Pipeline.Notes;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>
/// How the files of one load refer to patients, to find ids that join or split them. Identifiers, such as medical
/// record numbers, are personal, so they stay in a temporary table.
/// </summary>
internal sealed class PatientReferences : IDisposable
{
    private readonly SqliteConnection db;
    private readonly Statement insert;

    public PatientReferences(SqliteConnection db)
    {
        this.db = db;
        db.Run(
            """
            CREATE TEMP TABLE IF NOT EXISTS dynrd_references (
                kind TEXT, name TEXT, detail TEXT, PRIMARY KEY (kind, name, detail)) WITHOUT ROWID;
            DELETE FROM temp.dynrd_references;
            """
        );
        insert = Connection.Of(db).Prepare("INSERT OR IGNORE INTO temp.dynrd_references VALUES (?, ?, ?)");
    }

    /// <summary>A patient's id came from this server.</summary>
    public void AddServer(string id, string server) => Add("server", id, server);

    /// <summary>A record referred to its patient by an identifier of this system.</summary>
    public void AddSystem(string identifier, string? system) => Add("system", identifier, system ?? "");

    /// <summary>An identifier belongs to the patient with this id.</summary>
    public void AddOwner(string identifier, string id) => Add("owner", identifier, id);

    public IEnumerable<Note> Doubts()
    {
        long joined = CountIdsOfSeveralSources();
        if (joined > 0)
            yield return ExtractNotes.IdsOnServers(joined);
        long split = CountPatientsOfSeveralNames();
        if (split > 0)
            yield return ExtractNotes.SplitPatients(split);
    }

    public void Dispose() => insert.Dispose();

    private long CountIdsOfSeveralSources() =>
        db.ExecuteScalar<long>(
            """
            SELECT count(*) FROM (
                SELECT 1 FROM temp.dynrd_references
                WHERE kind <> 'owner' AND detail <> ''
                GROUP BY kind, name HAVING count(*) > 1)
            """
        );

    /// <summary>A patient's names are the identifiers that records refer to, and the id if any record has it.</summary>
    private long CountPatientsOfSeveralNames()
    {
        string ids = string.Join(" UNION ", RecordKind.All.Select(kind => $"SELECT patient FROM {kind.Table}"));
        return db.ExecuteScalar<long>(
            $"""
            SELECT count(*) FROM (
                SELECT 1 FROM temp.dynrd_references
                WHERE kind = 'owner' AND name IN (SELECT name FROM temp.dynrd_references WHERE kind = 'system')
                GROUP BY detail HAVING count(*) + (detail IN ({ids})) > 1)
            """
        );
    }

    private void Add(string kind, string name, string detail)
    {
        new RowBinder(insert).Text(kind).Text(name).Text(detail);
        insert.Run();
    }
}
