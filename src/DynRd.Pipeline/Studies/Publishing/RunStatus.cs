using System.Text.Encodings.Web;
using System.Text.Json;
using DynRd.Pipeline.Reporting;

namespace DynRd.Pipeline.Studies.Publishing;

/// <summary>What status.json holds. The names are a contract with the programs that watch it.</summary>
internal sealed record RunStatus
{
    private const string FileName = "status.json";

    private static readonly JsonSerializerOptions Style = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>running, done, failed or interrupted.</summary>
    public string? Status { get; init; }

    public DateTime? StartedAt { get; init; }

    public DateTime? FinishedAt { get; init; }

    public DateTime? LastSuccessAt { get; init; }

    /// <summary>When the newest file of the study's main table was written.</summary>
    public DateTime? DataAsOf { get; init; }

    public string? Error { get; init; }

    /// <summary>The codes of the notes that stand above an answer in this run's report.</summary>
    public IReadOnlyList<string> Cautions { get; init; } = [];

    /// <summary>The names of the checks that failed in it.</summary>
    public IReadOnlyList<string> FailedChecks { get; init; } = [];

    /// <summary>The study file, relative to this one. It says whose the folder is.</summary>
    public string? Study { get; init; }

    public static string PathIn(string folder) => Path.Combine(folder, FileName);

    /// <summary>Null if the folder has none that can be read.</summary>
    public static RunStatus? Read(string folder)
    {
        try
        {
            return JsonSerializer.Deserialize<RunStatus>(File.ReadAllText(PathIn(folder)), Style);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or JsonException)
        {
            return null;
        }
    }

    /// <summary>False if the folder has one already, or cannot be written.</summary>
    public bool TryCreate(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            using var file = new FileStream(PathIn(folder), FileMode.CreateNew, FileAccess.Write, FileShare.Read);
            JsonSerializer.Serialize(file, this, Style);
            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public void Write(string folder) => AtomicFile.Write(PathIn(folder), JsonSerializer.Serialize(this, Style) + "\n");
}
