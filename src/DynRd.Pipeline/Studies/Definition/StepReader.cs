using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Panels;
using DynRd.Pipeline.Panels.Codes;
using DynRd.Pipeline.Reporting;
using DynRd.Pipeline.Scripts;
using DynRd.Statistics;
using Tomlyn.Syntax;

namespace DynRd.Pipeline.Studies.Definition;

/// <summary>Turns the sections that follow loading into steps, and sees that no two of a kind share a name.</summary>
/// <param name="folder">The study file's, to which its paths are relative.</param>
/// <param name="terminal">For cancellation.</param>
internal sealed class StepReader(string folder, Terminal terminal)
{
    private readonly Dictionary<string, int> lineOfName = new(StringComparer.OrdinalIgnoreCase);

    /// <exception cref="FormatException">With the rest of a sentence that starts with the path's key.</exception>
    public static string FullPath(string path, string folder)
    {
        if (path.Contains('\0', StringComparison.Ordinal))
            throw new FormatException("is not a path.");
        return Path.GetFullPath(path, folder);
    }

    public ShapeStep ReadShape(StudySection section) =>
        section.Heading == StudyHeadings.Panel ? ReadPanel(section) : ReadSql(section);

    public EstimateStep ReadEstimate(StudySection section)
    {
        section.AllowOnly(["name", "table", "query", .. EstimateOptionTable.All.Keys]);
        var studyDefaults = new EstimateOptions { Diagnostics = true };
        EstimateOptions options = section.ReadOptions(EstimateOptionTable.All, studyDefaults);
        section.RequireOneOf("table", "query");
        string? table = section.ReadText("table");
        string name = section.ReadText("name") ?? table ?? "query";
        RequireNewName(section, name);
        return new EstimateStep(section.Line, name, table, section.ReadText("query") ?? "", options);
    }

    public ReportStep ReadReport(StudySection section)
    {
        section.AllowOnly("directory", "title", "smallest_count", "protect", "keep");
        string directory = section.Read("directory", path => FullPath(path, folder)) ?? Path.Combine(folder, "reports");
        string? title = section.ReadText("title");
        int? smallestCount = section.Read<int?>("smallest_count", text => ReadCount(text, least: 1));
        return new ReportStep(directory, title, smallestCount ?? ReportContent.DefaultSmallestCount)
        {
            Protect = section.Read("protect", OptionText.Truth),
            Keep = section.Read<int?>("keep", text => text == "all" ? null : ReadCount(text, least: 0)),
        };
    }

    private static int ReadCount(string text, int least)
    {
        if (OptionText.WholeNumberOrNull(text) is int count && count >= least)
            return count;
        throw new FormatException($"must be a whole number, {least} or more, not '{text}'.");
    }

    private PanelStep ReadPanel(StudySection section)
    {
        section.AllowOnly([.. PanelOptionTable.All.Keys]);

        // Studies written for version 1.0.0 may give these free texts as lists.
        section.JoinLists(PanelOptionTable.NameKey, "running_unit", "outcome_unit");
        var codeFiles = new CodeFiles(folder, terminal);
        PanelOptions options = section.ReadOptions(PanelOptionTable.All, new PanelOptions { CodeFiles = codeFiles });
        if (options.Name != "")
            RequireNewName(section, options.Name);
        return new PanelStep(section.Line, $"{section.Definition}\n{codeFiles.Hash}", options);
    }

    private SqlStep ReadSql(StudySection section)
    {
        section.AllowOnly("sql", "file", "params");
        section.RequireOneOf("sql", "file");
        SqlScript script = section.Read("file", ReadScript) ?? new SqlScript("its SQL", section.ReadText("sql") ?? "");
        Dictionary<string, object?> parameters = ReadParameters(section);

        // 1 and "1" read the same in the section's definition, but are different values to SQLite.
        string types = string.Join(',', parameters.Values.Select(value => value?.GetType().Name));
        string definition = $"{section.Definition}\n{types}\n{script.Text}";
        return new SqlStep(section.Line, definition, script, new ScriptParameters(parameters));
    }

    private SqlScript ReadScript(string path)
    {
        try
        {
            return SqlScript.Read(FullPath(path, folder), terminal) with { Name = path };
        }
        catch (Exception fault) when (fault is DynRdException or IOException or UnauthorizedAccessException)
        {
            throw new FormatException($"cannot be read. {Faults.Explain(fault).For(Host.Study)}");
        }
    }

    private static Dictionary<string, object?> ReadParameters(StudySection section)
    {
        var parameters = new Dictionary<string, object?>();
        if (section.Find("params") is not { } setting)
            return parameters;
        if (setting.Syntax is not InlineTableSyntax table)
        {
            section.Refuse("params", "must be names and values, as in { since = 2018 }.");
            return parameters;
        }

        foreach (TomlPair pair in Toml.Pairs(table))
        {
            if (!parameters.TryAdd(pair.Key, Toml.Scalar(pair.Value)))
                section.Refuse("params", $"has {pair.Key} twice.");
        }

        return parameters;
    }

    private void RequireNewName(StudySection section, string name)
    {
        string headingAndName = section.Heading + name;
        if (lineOfName.TryAdd(headingAndName, section.Line))
            return;
        string first = $"the {section.Heading} at line {lineOfName[headingAndName]}";
        section.Refuse("name", $"must differ from that of {first}, which is also {name}.");
    }
}
