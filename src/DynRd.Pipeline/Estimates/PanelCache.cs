using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Storage;
using DynRd.Sql.Native;
using DynRd.Sql.Sources;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Estimates;

/// <summary>Keeps a file's cleaned trajectories and future sums, so that another kernel or bandwidth needs no load and no window query.</summary>
internal sealed class PanelCache(
    SqliteConnection db,
    string fileHash,
    ReadOptions reading,
    EstimateOptions options,
    RunControl control
)
{
    private const int EntriesKept = 3;

    private readonly Connection connection = Connection.Of(db);
    private int gammasOpened = -1;

    // Only options known to leave the panel alone are blanked, so a new option can cause a needless miss but never a false hit.
    // The modules' ids change with any change to the code, so no build reads another's blobs.
    private string Key =>
        field ??= string.Join(
            '\n',
            typeof(PanelCache).Module.ModuleVersionId,
            typeof(SqlSource).Module.ModuleVersionId,
            typeof(Analysis).Module.ModuleVersionId,
            fileHash,
            reading.Describe(),
            reading.Rejects,
            OptionsJson.Write(
                options with
                {
                    Gamma = [],
                    Methods =
                    [
                        options.Methods.All(method => method == Method.Static) && options is { Unit: [], Period: null }
                            ? Method.Static
                            : Method.Dynamic,
                    ],
                    Bandwidth = null,
                    BandwidthRule = default,
                    Kernel = default,
                    Vcov = default,
                    NoPeriodEffects = false,
                    Interval = default,
                    Level = 0,
                    Cost = null,
                    Lags = null,
                    Diagnostics = false,
                    Strict = false,
                    Thresholds = new Dictionary<string, double>(),
                }
            )
        );

    /// <summary>The cached panel, with those of these discount factors that it has; null if there is none, or it is not whole.</summary>
    public SqlSource? Open(double[] gammas)
    {
        using Statement blobs = connection.Prepare(
            """
            SELECT block, gamma, content, summary
            FROM dynrd_cache JOIN dynrd_cache_blocks ON cache_id = id
            WHERE key = ?1 AND blobs = (SELECT count(*) FROM dynrd_cache_blocks WHERE cache_id = id)
              AND (gamma IS NULL OR gamma IN (?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9))
            """
        );
        blobs.Bind(1, Key);
        for (int g = 0; g < Math.Min(gammas.Length, 8); g++)
            blobs.Bind(g + 2, gammas[g]);
        if (!blobs.Step())
            return null;

        var source = new SqlSource(control) { Summary = SummaryBlob.Read(blobs[3].Blob) };
        try
        {
            do
            {
                control.Tick();
                source.Import(
                    blobs[0].Integer,
                    blobs[1].Class == StorageClass.Null ? null : blobs[1].Real,
                    blobs[2].Blob
                );
            } while (blobs.Step());
            gammasOpened = source.Gammas.Count;
            return source;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    /// <summary>Stores the panel in place of the oldest entry; false if it came from here and has gained nothing.</summary>
    public bool Save(SqlSource source)
    {
        if (source.Gammas.Count == gammasOpened)
            return false;
        using var work = new AllOrNothing(db, control.Cancellation);
        connection.Execute(
            $"DELETE FROM dynrd_cache WHERE key = ?1 OR id NOT IN (SELECT id FROM dynrd_cache WHERE key <> ?1 ORDER BY id DESC LIMIT {EntriesKept - 1})",
            Key
        );
        connection.Run("DELETE FROM dynrd_cache_blocks WHERE cache_id NOT IN (SELECT id FROM dynrd_cache)");

        using Statement entry = connection.Prepare("INSERT INTO dynrd_cache (key, summary, blobs) VALUES (?1, ?2, 0)");
        entry.Bind(1, Key);
        entry.BindBlob(2, SummaryBlob.Write(source.Summary));
        entry.Run();
        using Statement insert = connection.Prepare(
            "INSERT INTO dynrd_cache_blocks VALUES ((SELECT max(id) FROM dynrd_cache), ?1, ?2, ?3)"
        );
        source.Export(
            (block, gamma, blob) =>
            {
                control.Tick();
                insert.Bind(1, block);
                insert.Bind(2, gamma ?? double.NaN);
                insert.BindBlob(3, blob);
                insert.Run();
            }
        );
        connection.Execute(
            "UPDATE dynrd_cache SET blobs = (SELECT count(*) FROM dynrd_cache_blocks WHERE cache_id = id) WHERE key = ?1",
            Key
        );
        work.Commit();
        return true;
    }
}
