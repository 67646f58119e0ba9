using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Dapper;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Simulation.Coverage;

/// <summary>Keeps finished replications, so that a run can resume, or grow by more replications, sizes or variants.</summary>
internal sealed class ReplicationStore(string path) : IDisposable
{
    private static readonly TimeSpan CommitInterval = TimeSpan.FromSeconds(2);

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };

    private readonly SqliteConnection connection = Database.Open(path);
    private readonly Dictionary<Variant, long> ids = [];
    private readonly List<object> pending = [];
    private readonly Lock gate = new();
    private long lastCommit = Stopwatch.GetTimestamp();

    /// <summary>A place for each replication, null where it is still to run.</summary>
    public Trial[]?[] Read(Experiment experiment, Variant variant, int units)
    {
        string settings = new JsonObject
        {
            ["version"] = typeof(Experiment).Assembly.GetName().Version?.ToString(3),
            ["seed"] = experiment.Seed,
            ["model"] = JsonNode.Parse(experiment.Model.Settings),
            ["options"] = JsonNode.Parse(OptionsJson.Write(variant.Options)),
            ["intervals"] = JsonSerializer.SerializeToNode(variant.Intervals, Json),
        }.ToJsonString();
        connection.Execute(
            "INSERT INTO dynrd_experiments (settings) VALUES (@settings) ON CONFLICT DO NOTHING",
            new { settings }
        );
        long id = ids[variant] = connection.QuerySingle<long>(
            "SELECT id FROM dynrd_experiments WHERE settings = @settings",
            new { settings }
        );

        var trials = new Trial[]?[experiment.Replications];
        const string Stored = """
            SELECT replication, trials FROM dynrd_replications
            WHERE experiment = @id AND units = @units AND replication BETWEEN 1 AND @Replications
            """;
        foreach (
            (long replication, string json) in connection.Query<(long, string)>(
                Stored,
                new
                {
                    id,
                    units,
                    experiment.Replications,
                }
            )
        )
        {
            trials[replication - 1] = JsonSerializer.Deserialize<Trial[]>(json, Json);
        }

        return trials;
    }

    /// <exception cref="DynRdException">The stored trials are not what this build finds.</exception>
    public void RequireSame(Trial[] stored, Trial[] fresh)
    {
        if (JsonSerializer.Serialize(stored, Json) != JsonSerializer.Serialize(fresh, Json))
        {
            throw new DynRdException(
                $"{path} holds replications that this build of DynRd, on this machine, does not reproduce. They are kept: give another --db."
            );
        }
    }

    /// <summary>From any thread, after <see cref="Read"/>. A kill loses only what was added within a commit interval of the last commit.</summary>
    public void Add(Experiment experiment, Variant variant, int units, int replication, Trial[] trials)
    {
        long seed = experiment.SampleSeed(units, replication);
        var row = new
        {
            id = ids[variant],
            units,
            replication,
            seed,
            trials = JsonSerializer.Serialize(trials, Json),
        };
        lock (gate)
        {
            pending.Add(row);
            if (Stopwatch.GetElapsedTime(lastCommit) >= CommitInterval)
                Flush();
        }
    }

    public void Flush()
    {
        lock (gate)
        {
            using SqliteTransaction transaction = connection.BeginTransaction();
            const string Insert = """
                INSERT INTO dynrd_replications (experiment, units, replication, seed, trials)
                VALUES (@id, @units, @replication, @seed, @trials) ON CONFLICT DO NOTHING
                """;
            connection.Execute(Insert, pending, transaction);
            transaction.Commit();
            pending.Clear();
            lastCommit = Stopwatch.GetTimestamp();
        }
    }

    public void Dispose() => connection.Dispose();
}
