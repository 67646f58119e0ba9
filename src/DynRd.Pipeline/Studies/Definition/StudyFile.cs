using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Reporting;
using DynRd.Pipeline.Studies.Scheduling;
using DynRd.Statistics;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace DynRd.Pipeline.Studies.Definition;

/// <summary>Reads a study file and checks all of it.</summary>
internal static class StudyFile
{
    private const int MostBytes = 1 << 20;

    private static readonly string[] Headings = ["load", "panel", "sql", "estimate", "report"];

    public static string[] TopKeys { get; } = ["database", "schedule", "time_zone"];

    /// <param name="path">The file, or a folder that holds study.toml.</param>
    /// <param name="terminal">For cancellation.</param>
    /// <exception cref="OptionsException">The file has faults: all of them, by line.</exception>
    public static Study Read(string path, Terminal terminal)
    {
        path = Directory.Exists(path) ? Path.Combine(path, "study.toml") : path;
        byte[] bytes = Bytes(path);
        DocumentSyntax document = SyntaxParser.Parse(
            Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF'),
            path,
            validate: false
        );

        // What follows a slip of syntax is the parser's guess, so the keys are not judged.
        List<(int Line, string Message)> faults =
        [
            .. document
                .Diagnostics.Where(fault => fault.Kind == DiagnosticMessageKind.Error)
                .Select(fault => (Line: fault.Span.Start.Line + 1, Message: NotToml(fault.Message)))
                .DistinctBy(fault => fault.Line),
        ];
        Study? study = faults.Count > 0 ? null : Build(Path.GetFullPath(path), bytes, document, faults, terminal);
        return faults.Count == 0
            ? study!
            : throw new OptionsException([
                $"{path} has {Wording.Count(faults.Count, "fault")}, so nothing was run.",
                .. faults
                    .OrderBy(fault => fault.Line)
                    .Select(fault => Escape.Terminal($"{path} line {fault.Line}: {fault.Message}")),
            ]);
    }

    /// <summary>A path from a study file in full.</summary>
    public static string Resolve(string path, string folder) =>
        path.Contains('\0', StringComparison.Ordinal)
            ? throw new FormatException("is not a path.")
            : Path.GetFullPath(path, folder);

    private static string NotToml(string message) =>
        $"this is not valid TOML. {message.TrimEnd('.')}."
        + (
            message.Contains("escape", StringComparison.OrdinalIgnoreCase)
                ? " Put a path with backslashes in single quotes."
                : ""
        );

    private static byte[] Bytes(string path)
    {
        if (!File.Exists(path))
        {
            throw new DynRdException(
                $"There is no study file at {path}. Check the path, or make an example with dynrd init."
            );
        }

        return
            new FileInfo(path).Length <= MostBytes
            && File.ReadAllBytes(path) is var bytes
            && System.Text.Unicode.Utf8.IsValid(bytes)
            && !bytes.Contains((byte)0)
            ? bytes
            : throw new OptionsException(
                $"{path} is not a study file, which is UTF-8 text of at most 1 MB. Check the path and the encoding."
            );
    }

    private static Study Build(
        string file,
        byte[] bytes,
        DocumentSyntax document,
        List<(int Line, string Message)> faults,
        Terminal terminal
    )
    {
        string folder = Path.GetDirectoryName(file)!;
        var top = new Section("the top of a study", 1, document.KeyValues, faults);
        top.Allow(TopKeys);
        top.Require("database", "write database = \"clinic.db\" at the top");

        List<Section> sections = Sections(document, faults);
        var steps = new StepReader(folder, terminal);
        if (!sections.Exists(section => section.Title == "[[estimate]]"))
            faults.Add((1, "a study needs at least one [[estimate]]."));
        Section[] reports = [.. sections.Where(section => section.Title == "[report]")];
        foreach (Section again in reports.Skip(1))
            again.Refuse($"is given twice; the first is at line {reports[0].Line}.");

        return new(
            file,
            Convert.ToHexStringLower(SHA256.HashData(bytes)),
            top.Read("database", path => DatabasePath(path, folder)) ?? ""
        )
        {
            Schedule = ReadSchedule(top),
            Loads = [.. sections.Where(section => section.Title == "[[load]]").Select(StepReader.Load)],
            Shapes = [.. sections.Where(section => section.Title is "[[panel]]" or "[[sql]]").Select(steps.Shape)],
            Estimates = [.. sections.Where(section => section.Title == "[[estimate]]").Select(steps.Estimate)],
            Report = ReadReport(reports.FirstOrDefault() ?? new("[report]", 1, [], faults), folder),
        };
    }

    private static List<Section> Sections(DocumentSyntax document, List<(int Line, string Message)> faults)
    {
        static string Title(string name) => name == "report" ? "[report]" : $"[[{name}]]";

        var sections = new List<Section>();
        foreach (TableSyntaxBase table in document.Tables)
        {
            (string name, int line) = (Section.NameOf(table.Name!), Section.LineOf(table.Name!));
            string written = table is TableArraySyntax ? $"[[{name}]]" : $"[{name}]";

            // The keys under a mistyped heading are still checked.
            string? meant = Headings.Contains(name)
                ? name
                : Array.Find(Headings, known => Names.Suggestion(name, [known]) != "");
            if (meant is null || written != Title(meant))
            {
                string remedy = meant is null
                    ? $"The headings are {string.Join(", ", Headings.Select(Title))}."
                    : $"Did you mean {Title(meant)}?";
                faults.Add((line, $"{written} is not a heading of a study. {remedy}"));
            }

            if (meant is not null)
                sections.Add(new(Title(meant), line, table.Items, faults));
        }

        return sections;
    }

    private static string DatabasePath(string path, string folder)
    {
        string full = Resolve(path, folder);
        return path == ":memory:" || Directory.Exists(full)
                ? throw new FormatException("must name a file, as in clinic.db.")
            : Directory.Exists(Path.GetDirectoryName(full)) ? full
            : throw new FormatException(
                $"is in the folder {Path.GetDirectoryName(full)}, which does not exist. Make it, or check the path."
            );
    }

    private static Schedule? ReadSchedule(Section top)
    {
        TimeZoneInfo? zone = top.Read("time_zone", name =>
            TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo? found)
                ? found
                : throw new FormatException(
                    $"must be a zone that this machine knows, such as Europe/London or UTC, not '{name}'."
                        + Names.Suggestion(name, TimeZoneInfo.GetSystemTimeZones().Select(known => known.Id))
                )
        );
        return top.Read("schedule", text => Schedule.Parse(text, zone));
    }

    private static ReportStep ReadReport(Section section, string folder)
    {
        section.Allow("directory", "title", "smallest_count");
        return new(
            section.Read("directory", path => Resolve(path, folder)) ?? Path.Combine(folder, "reports"),
            section.Text("title"),
            section.Read<int?>("smallest_count", text =>
                int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count >= 1
                    ? count
                    : throw new FormatException($"must be a whole number, 1 or more, not '{text}'.")
            ) ?? ReportContent.DefaultSmallestCount
        );
    }
}
