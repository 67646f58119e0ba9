using System.Collections.Concurrent;
using System.Globalization;

namespace DynRd.Pipeline.Tests.Studies.Loading;

/// <summary>Plays 18 histories, of which 5 have a kill. With DYNRD_HISTORIES=N it plays N, each with one.</summary>
public sealed class HistoryTests(ITestOutputHelper output)
{
    private const int FewHistories = 18;

    private static readonly string[] Modes = ["append", "mirror", "latest"];

    [Fact]
    public void After_any_history_the_answer_is_that_of_the_rows_that_count()
    {
        string? asked = Environment.GetEnvironmentVariable("DYNRD_HISTORIES");
        int histories = asked is null ? FewHistories : int.Parse(asked, CultureInfo.InvariantCulture);
        DataKind[] kinds = Enum.GetValues<DataKind>();
        var kills = new ConcurrentQueue<string>();
        void Play(int seed)
        {
            DataKind kind = kinds[seed / Modes.Length % kinds.Length];
            using var history = new History(seed, kind, Modes[seed % Modes.Length]);
            history.Play(killing: asked is not null || seed % 4 == 0);
            history.Kills.ForEach(kills.Enqueue);
        }

        var cores = new ParallelOptions { MaxDegreeOfParallelism = asked is null ? 1 : Environment.ProcessorCount };
        Parallel.For(0, histories, cores, Play);

        output.WriteLine($"{histories} histories. Killed in: {string.Join(", ", kills.CountBy(stage => stage))}");
    }
}
