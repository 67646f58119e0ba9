using DynRd.Statistics;
using Tomlyn.Syntax;

namespace DynRd.Pipeline.Studies.Definition;

/// <summary>The headings that a study file can have.</summary>
internal static class StudyHeadings
{
    public const string Load = "[[load]]";
    public const string Panel = "[[panel]]";
    public const string Sql = "[[sql]]";
    public const string Estimate = "[[estimate]]";
    public const string Report = "[report]";

    private static readonly string[] All = [Load, Panel, Sql, Estimate, Report];

    /// <summary>The sections in order. One with a mistyped heading is kept, so that its keys are checked.</summary>
    public static List<StudySection> ReadSections(DocumentSyntax document, StudyFaults faults)
    {
        var sections = new List<StudySection>();
        foreach (TableSyntaxBase table in document.Tables)
        {
            if (table.Name is not { } key)
                continue;
            string name = Toml.NameOf(key);
            int line = Toml.LineOf(key.Span);
            string written = table is TableArraySyntax ? $"[[{name}]]" : $"[{name}]";
            string? meant = Array.Find(All, heading => Resembles(name, heading));
            if (written != meant)
            {
                string remedy = meant is null
                    ? $"The headings are {string.Join(", ", All)}."
                    : $"Did you mean {meant}?";
                faults.Add(line, $"{written} is not a heading of a study. {remedy}");
            }

            if (meant is not null)
                sections.Add(new StudySection(meant, line, table.Items, faults));
        }

        return sections;
    }

    private static bool Resembles(string name, string heading) =>
        Names.Suggestion(name, [heading.Trim('[', ']')]) != "";
}
