using Dapper;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>
/// A bundle may refer to a patient or an encounter by an entry's fullUrl, before or after the entry that gives the id.
/// Such aliases are resolved once the file has been read.
/// </summary>
internal sealed class FhirAliases : IDisposable
{
    private readonly ExtractWriter writer;
    private readonly SqliteConnection db;
    private readonly Statement insert;
    private bool hasPatients;
    private bool hasEncounters;

    public FhirAliases(ExtractWriter writer)
    {
        this.writer = writer;
        db = writer.Database;

        // The owner is an encounter's patient, and is empty for a patient's own alias.
        db.Run(
            """
            CREATE TEMP TABLE dynrd_aliases (url TEXT, owner TEXT, id TEXT, PRIMARY KEY (url, owner, id)) WITHOUT ROWID
            """
        );
        insert = Connection.Of(db).Prepare("INSERT OR IGNORE INTO temp.dynrd_aliases VALUES (?, ?, ?)");
    }

    public void AddPatient(string? alias, string id) => hasPatients |= Add(alias, owner: "", id);

    public void AddEncounter(string? alias, string patient, string id) => hasEncounters |= Add(alias, patient, id);

    /// <summary>Puts ids in place of aliases in the file's rows. Call it once, at the end of the file.</summary>
    public void Resolve(string fileName)
    {
        if (db.ExecuteScalar<bool>("SELECT 1 FROM temp.dynrd_aliases GROUP BY url, owner HAVING count(*) > 1"))
        {
            throw new DynRdException(
                $"{fileName} gives one fullUrl to patients or encounters with different ids. Put each bundle in a file "
                    + $"of its own."
            );
        }

        if (hasEncounters)
        {
            foreach (RecordKind kind in RecordKind.All.Where(kind => kind.OwnColumns.Contains("stay")))
                Resolve(kind.Table, "stay", owner: "patient");
            Resolve(RecordKind.Stays.Table, "part_of", owner: "patient");
        }

        if (hasPatients)
        {
            foreach (string table in RecordKind.All.Select(kind => kind.Table).Append(RecordKind.Withdrawn))
                Resolve(table, "patient", owner: "''");
            Resolve(Orders.NotGiven, "patient", owner: "''");
            Resolve(PatientLinks.Table, "other", owner: "''");
        }

        db.Run("DROP TABLE temp.dynrd_aliases");
    }

    public void Dispose() => insert.Dispose();

    private bool Add(string? alias, string owner, string id)
    {
        if (alias is null || alias == id)
            return false;
        new RowBinder(insert).Text(alias).Text(owner).Text(id);
        insert.Run();
        return true;
    }

    // The file's rows are the table's last, so a search from the end spares a scan of the others.
    private void Resolve(string table, string column, string owner) =>
        db.Execute(
            $"""
            UPDATE {table} SET {column} = aliases.id FROM temp.dynrd_aliases AS aliases
            WHERE aliases.url = {table}.{column} AND aliases.owner = {owner}
              AND {table}.rowid > coalesce(
                  (SELECT rowid FROM {table} WHERE source <> @Source ORDER BY rowid DESC LIMIT 1), 0)
            """,
            new { writer.Source }
        );
}
