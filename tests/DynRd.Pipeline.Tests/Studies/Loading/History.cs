using System.Text.Json.Nodes;

namespace DynRd.Pipeline.Tests.Studies.Loading;

/// <summary>One random history of a study, played on the disk and on the model, and compared after every run.</summary>
internal sealed class History : IDisposable
{
    private const int Changes = 8;
    private const int FewestPatients = 30;

    /// <summary>Stages, each with about as many milliseconds as it takes in a process that has just started.</summary>
    private static readonly (string Name, int Length)[] Stages =
    [
        ("load", 400),
        ("load", 200),
        ("shape", 60),
        ("estimate", 150),
        ("report", 150),
    ];

    private readonly TempFolder folder = new();
    private readonly Random random;
    private readonly DeliveryModel model;
    private readonly List<string> log = [];
    private readonly HashSet<string> names = [];
    private HistoryData data;
    private string studyName = "study.toml";
    private int leftOut;
    private int versions;

    public History(int seed, DataKind kind, string mode)
    {
        random = new Random(seed);
        model = new DeliveryModel(mode, kind == DataKind.Extract);
        data = new HistoryData(kind, mode);
        log.Add($"seed {seed}, {kind}, {mode}");
    }

    /// <summary>The stage that each killed run had reached, or done.</summary>
    public List<string> Kills { get; } = [];

    private string Toml => folder.PathOf(studyName);

    private string Db => folder.PathOf("clinic.db");

    /// <param name="killing">Whether the run after one of the changes is killed.</param>
    public void Play(bool killing)
    {
        Action[] changes =
        [
            Deliver,
            Deliver,
            Correct,
            Correct,
            Rename,
            Copy,
            Rotate,
            Delete,
            Unload,
            ChangeConsent,
            EditStep,
            EditReadingOption,
            RenameStudy,
        ];
        Define(data);
        ChangeConsent();
        int killed = random.Next(Changes + 1);
        for (int step = 0; step <= Changes; step++)
        {
            Action change = step == 0 ? Deliver : changes[random.Next(changes.Length)];
            change();
            if (killing && step == killed)
                Kill();
            Compare();
        }
    }

    public void Dispose() => folder.Dispose();

    /// <summary>All of a result but its notes on loading and shaping, which tell of the history.</summary>
    private static string Answer(string json)
    {
        JsonNode result = JsonNode.Parse(json)!;
        result["warnings"]!.AsArray().RemoveAll(note => note!["estimate_name"] is null);
        return result.ToJsonString();
    }

    private void Compare()
    {
        using var fresh = new TempFolder();
        fresh.Write($"inbox/all.{data.Ending}", data.File(model.Counted));
        fresh.Write("consent.csv", HistoryData.Consent(leftOut));
        ToolResult expected = Tool.Run("run", fresh.Write("study.toml", data.Study), "--format", "json").Succeeded();

        ToolResult run = Tool.Run("run", Toml);

        bool agrees =
            run.ExitCode == 0
            && Answer(expected.Output) == Answer(File.ReadAllText(folder.PathOf("reports/latest.json")));
        Assert.True(agrees, $"{string.Join("\n", log)}\n{run.Error}");
    }

    private void Kill()
    {
        (string stage, int length) = Stages[random.Next(Stages.Length)];
        using (var run = new Child("run", Toml))
        {
            run.Await($"\"stage\":\"{stage}\"");
            Thread.Sleep(random.Next(length));
        }

        const string Reached =
            "SELECT iif(status = 'done', status, stage) AS at FROM dynrd_study_runs ORDER BY id DESC";
        Kills.Add(Tool.Run("sql", Db, Reached, "--format", "json").Json[0].GetProperty("at").GetString()!);
        log.Add($"kill in {Kills[^1]}");
    }

    private void Deliver() => Write(NewName());

    private void Correct() => Write(AnyFile());

    private void Write(string name)
    {
        int patients = random.Next(FewestPatients, HistoryData.AllPatients);
        var content = new Content(++versions, random.Next(1, HistoryData.AllPatients - patients + 2), patients);
        folder.Write($"inbox/{name}", data.File(content));
        model.Deliver(name, content);
        log.Add($"write {name}");
    }

    private void Rename() => Move(AnyFile());

    private void Move(string name)
    {
        string newName = NewName();
        File.Move(InInbox(name), InInbox(newName));
        model.Inbox.Remove(name, out Content? content);
        model.Repeat(newName, content!);
        log.Add($"rename {name} {newName}");
    }

    private void Copy()
    {
        string name = AnyFile();
        string copy = NewName();
        File.Copy(InInbox(name), InInbox(copy));
        model.Repeat(copy, model.Inbox[name]);
        log.Add($"copy {name} {copy}");
    }

    /// <summary>A file is archived under another name, and a new one takes its own, between two runs.</summary>
    private void Rotate()
    {
        string name = AnyFile();
        Move(name);
        Write(name);
    }

    private void Delete()
    {
        if (model.Inbox.Count == 1)
            return;
        string name = AnyFile();
        File.Delete(InInbox(name));
        model.Inbox.Remove(name);
        log.Add($"delete {name}");
    }

    private void Unload()
    {
        if (data.Mode != "append" || model.Departed.FirstOrDefault() is not { } name)
            return;
        Tool.Run("unload", Db, InInbox(name)).Succeeded();
        model.Unload(name);
        log.Add($"unload {name}");
    }

    private void ChangeConsent()
    {
        leftOut = random.Next(7);
        folder.Write("consent.csv", HistoryData.Consent(leftOut));
        log.Add($"consent {leftOut}");
    }

    private void EditStep() =>
        Define(data with { Scale = random.Next(1, 4), Wording = random.Next(3), Gamma = random.Next(7, 9) / 10.0 });

    private void EditReadingOption()
    {
        if (data.Kind == DataKind.Extract)
            return;
        HistoryData before = data;
        Define(data with { HasMissingMark = !data.HasMissingMark });
        if (!model.HasArchivedRows)
        {
            model.ReadAgain();
            return;
        }

        Assert.Contains("were read with other options", Tool.Run("run", Toml).Error, StringComparison.Ordinal);
        Define(before);
    }

    private void RenameStudy()
    {
        string former = Toml;
        studyName = $"study-{log.Count}.toml";
        File.Move(former, Toml);
        log.Add($"rename the study to {studyName}");
    }

    private void Define(HistoryData definition)
    {
        data = definition;
        folder.Write(studyName, data.Study);
        log.Add($"define {data.Scale} {data.Wording} {data.Gamma} {data.HasMissingMark}");
    }

    private string InInbox(string name) => folder.PathOf($"inbox/{name}");

    private string AnyFile() => model.Inbox.Keys.ElementAt(random.Next(model.Inbox.Count));

    private string NewName()
    {
        string name = $"visits-{random.Next(100, 1000)}.{data.Ending}";
        return names.Add(name) ? name : NewName();
    }
}
