using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Ingestion.Folders;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Definition;

/// <summary>Turns a [[load]] into a step.</summary>
internal static class LoadStepReader
{
    private static readonly TimeSpan DefaultSettle = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestSettle = TimeSpan.FromHours(1);

    private static readonly string[] OwnKeys =
    [
        "files",
        "table",
        "key",
        "as",
        "mode",
        "max_age",
        "max_shrink",
        "settle",
        "final_newline",
    ];

    public static LoadStep Read(StudySection section)
    {
        section.AllowOnly([.. OwnKeys, .. ReadOptionTable.All.Keys]);
        section.Require("files", "a file, a folder or a pattern such as \"inbox/*.csv\"");
        var request = new LoadRequest(ReadPaths(section), section.ReadText("table"))
        {
            Key = ReadKey(section),
            As = section.Read("as", ExtractFormat.Parse),
            Options = section.ReadOptions(ReadOptionTable.All),
        };
        CheckDestination(section, request);

        TimeSpan settle = section.Read<TimeSpan?>("settle", text => ReadSettle(text)) ?? DefaultSettle;
        bool? finalNewline = section.Read<bool?>("final_newline", text => OptionText.Truth(text));
        return new LoadStep(section.Line, request, settle, finalNewline)
        {
            Mode = section.Read("mode", OptionText.Named<LoadMode>),
            MaxAge = section.Read<TimeSpan?>("max_age", text => Lengths.Parse(text)),
            MaxShrink = section.Read<double?>("max_shrink", text => ReadShare(text)),
        };
    }

    private static IReadOnlyList<string> ReadPaths(StudySection section)
    {
        static bool IsPath(string text) =>
            !string.IsNullOrWhiteSpace(text) && !text.Contains('\0', StringComparison.Ordinal);

        if (section.Find("files") is not { Values: var paths })
            return [];
        if (paths.Count == 0 || !paths.All(IsPath))
            section.Refuse("files", "must name files, folders or patterns.");
        return paths;
    }

    private static IReadOnlyList<string> ReadKey(StudySection section)
    {
        if (section.Find("key") is not { } key)
            return [];
        return key.IsList ? key.Values : OptionText.Items(key.Values);
    }

    private static void CheckDestination(StudySection section, LoadRequest request)
    {
        if (request.As is not null && (request.Table is not null || request.Key.Count > 0))
        {
            string tables = string.Join(" and ", HealthTables.All);
            section.Refuse("as", $"fills the tables {tables}, and knows their keys. Leave out table and key, or as.");
        }

        if (!section.Has("table") && !section.Has("as") && request.Paths.Any(Wildcards.AreIn))
            section.RefuseWhole("needs table, or as for a health extract, when files is a pattern.");
    }

    private static double ReadShare(string text)
    {
        double? share = text.EndsWith('%') ? OptionText.NumberOrNull(text[..^1]) / 100 : OptionText.NumberOrNull(text);
        if (share is >= 0 and <= 1)
            return share.Value;
        throw new FormatException($"must be a share from 0 to 1, such as 0.2, not '{text}'.");
    }

    private static TimeSpan ReadSettle(string text)
    {
        if (OptionText.NumberOrNull(text) is { } seconds && seconds >= 0 && seconds <= LongestSettle.TotalSeconds)
            return TimeSpan.FromSeconds(seconds);
        throw new FormatException($"must be a number of seconds from 0 to {LongestSettle.TotalSeconds}, not '{text}'.");
    }
}
