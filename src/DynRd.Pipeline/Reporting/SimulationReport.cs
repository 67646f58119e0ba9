using DynRd.Pipeline.Output;
using DynRd.Pipeline.Reporting.Pages;
using DynRd.Pipeline.Reporting.Sections;
using DynRd.Pipeline.Simulation;
using DynRd.Pipeline.Simulation.Coverage;

namespace DynRd.Pipeline.Reporting;

/// <summary>The pages of the oracle and of a coverage run. Their units are simulated, so nothing is withheld.</summary>
internal static class SimulationReport
{
    public static string Oracle(string model, string command, IReadOnlyList<Truth> truths)
    {
        ResultTable results = SimulationTable.Of(truths, Truth.Fields, OutputFormat.Table);
        return Html($"The true effect in the {model} model", command, OracleSections.Of(truths), [results]);
    }

    public static string Coverage(
        string model,
        string command,
        IReadOnlyList<CoverageRow> rows,
        IReadOnlyList<Variant> variants
    )
    {
        IEnumerable<Section> plots = new CoverageSections(rows, variants).Build();
        return Html($"Coverage in the {model} model", command, plots, CoverageTable.Tables(rows, OutputFormat.Table));
    }

    private static string Html(
        string title,
        string command,
        IEnumerable<Section> plots,
        IEnumerable<ResultTable> results
    )
    {
        Section[] sections =
        [
            .. plots,
            new Section("All results") { Tables = [.. results.Select(TableOf)] },
            AboutSection.Of([("Command", PageCell.Code(command))]),
        ];
        return PageWriter.Html(new Page(title, "From a simulation: no unit is a real person", Answers: [], sections));
    }

    private static Table TableOf(ResultTable results)
    {
        string[] headings = [.. results.Columns.Select(name => name.Replace('_', ' '))];
        PageCell[][] rows = [.. results.Rows.Select(row => Array.ConvertAll(row, CellOf))];
        return new Table(headings, rows) { Kind = "results" };
    }

    private static PageCell CellOf(object? value) =>
        value switch
        {
            string text => new PageCell(text),
            long count => PageCell.Count(count),
            _ => PageCell.Number(value as double?),
        };
}
