using System.Globalization;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Health;
using DynRd.Pipeline.Panels;
using DynRd.Pipeline.Scripts;
using DynRd.Statistics;
using Tomlyn.Syntax;

namespace DynRd.Pipeline.Studies.Definition;

/// <summary>Turns the sections of one study file into steps, through the same option tables as the commands.</summary>
internal sealed class StepReader(string folder, Terminal terminal)
{
    private const double SettleSeconds = 2,
        LongestSettle = 3600;

    private readonly Dictionary<string, int> names = new(StringComparer.OrdinalIgnoreCase);

    public static LoadStep Load(Section section)
    {
        section.Allow([
            "files",
            "table",
            "key",
            "as",
            "settle",
            "final_newline",
            .. ReadOptionTable.All.Select(spec => spec.Key),
        ]);
        section.Require("files", "a file, a folder or a pattern such as \"inbox/*.csv\"");
        var request = new LoadRequest(section.Find("files")?.Values ?? [], section.Text("table"))
        {
            Key = section.Find("key") is { } key
                ? key.IsList
                    ? key.Values
                    : ReadOptionTable.List(key.Values[0])
                : [],
            As = section.Read<HealthFormat?>("as", name =>
                Names.Find<HealthFormat>(name)
                ?? throw new FormatException(
                    $"must be one of {string.Join(", ", Names.All<HealthFormat>())}, not '{name}'."
                )
            ),
            Options = ReadOptionTable.All.Aggregate(ReadOptions.Default, (options, spec) =>
                SetReading(section, spec, options)
            ),
        };
        if (section.Find("files") is { Values: var paths } && (paths.Count == 0 || paths.Any(IsNoPath)))
            section.Refuse("files", "must name files, folders or patterns.");
        if (request.As is not null && (request.Table is not null || request.Key.Count > 0))
        {
            section.Refuse(
                "as",
                "fills the tables readings and treatments, and knows their keys. Leave out table and key, or as."
            );
        }

        if (section.Find("table") is null && section.Find("as") is null && request.Paths.Any(Wildcards.AreIn))
            section.Refuse("needs table, or as for a health extract, when files is a pattern.");

        double? settle = section.Read<double?>("settle", text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
            && seconds is >= 0 and <= LongestSettle
                ? seconds
                : throw new FormatException($"must be a number of seconds from 0 to {LongestSettle}, not '{text}'.")
        );
        bool? finalNewline = section.Read<bool?>("final_newline", text =>
            bool.TryParse(text, out bool truth) ? truth : throw new FormatException("must be true or false.")
        );
        return new(section.Line, request, TimeSpan.FromSeconds(settle ?? SettleSeconds), finalNewline);
    }

    public ShapeStep Shape(Section section) => section.Title == "[[panel]]" ? Panel(section) : Sql(section);

    public EstimateStep Estimate(Section section)
    {
        var builder = new OptionsBuilder(new() { Diagnostics = true });
        foreach (
            Setting setting in section.Allow(["name", "table", "query", .. OptionTable.All.Select(spec => spec.Key)])
        )
        {
            if (OptionTable.Find(setting.Key) is null)
                continue;
            if (setting.IsList)
                builder.Set(setting.Key, setting.Values);
            else
                builder.Set(setting.Key, setting.Values[0]);
        }

        foreach (OptionError error in builder.Errors)
            section.Refuse(error.Key, error.Problem.For(Host.Study));
        section.RequireOneOf("table", "query");
        string? table = section.Text("table");
        string name = section.Text("name") ?? table ?? "query";
        Claim(section, name);
        return new(section.Line, name, table, section.Text("query"), builder.Options);
    }

    private static bool IsNoPath(string path) =>
        string.IsNullOrWhiteSpace(path) || path.Contains('\0', StringComparison.Ordinal);

    private static ReadOptions SetReading(Section section, ReadOptionSpec spec, ReadOptions options)
    {
        try
        {
            return section.Find(spec.Key) switch
            {
                null => options,
                { IsList: true } when spec.Arity != OptionArity.List => throw new FormatException(
                    "takes one value, not a list."
                ),
                { Values: var values } => spec.Set(options, string.Join(',', values)),
            };
        }
        catch (FormatException fault)
        {
            section.Refuse(spec.Key, fault.Message);
            return options;
        }
    }

    private PanelStep Panel(Section section)
    {
        var builder = new PanelOptionsBuilder();
        foreach (Setting setting in section.Allow([.. PanelOptionsBuilder.All.Select(option => option.Key)]))
            builder.Set(setting.Key, setting.Values);
        foreach (OptionError error in builder.Errors)
            section.Refuse(error.Key, error.Problem.For(Host.Study));
        if (builder.Options.Name != "")
            Claim(section, builder.Options.Name);
        return new(section.Line, section.Definition, builder.Options);
    }

    private SqlStep Sql(Section section)
    {
        section.Allow("sql", "file", "params");
        section.RequireOneOf("sql", "file");
        SqlScript script = section.Read("file", ReadScript) ?? new("its SQL", section.Text("sql") ?? "");
        var values = new Dictionary<string, object?>();
        if (section.Find("params") is { Syntax: InlineTableSyntax table })
        {
            foreach (KeyValueSyntax pair in table.Items.Select(item => item.KeyValue!))
            {
                if (!values.TryAdd(Section.NameOf(pair.Key!), Section.Scalar(pair.Value)))
                    section.Refuse("params", $"has {Section.NameOf(pair.Key!)} twice.");
            }
        }
        else if (section.Find("params") is not null)
        {
            section.Refuse("params", "must be names and values, as in { since = 2018 }.");
        }

        // 1 and "1" are different values to SQLite.
        string types = string.Join(',', values.Values.Select(value => value?.GetType().Name));
        return new(section.Line, $"{section.Definition}\n{types}\n{script.Text}", script, new(values));
    }

    private SqlScript ReadScript(string path)
    {
        try
        {
            return SqlScript.Read(StudyFile.Resolve(path, folder), terminal) with { Name = path };
        }
        catch (Exception fault) when (fault is DynRdException or IOException or UnauthorizedAccessException)
        {
            throw new FormatException($"cannot be read. {Faults.Explain(fault)}");
        }
    }

    private void Claim(Section section, string name)
    {
        if (!names.TryAdd(section.Title + name, section.Line))
        {
            section.Refuse(
                "name",
                $"must differ from that of the {section.Title} at line {names[section.Title + name]}, which is also {name}."
            );
        }
    }
}
