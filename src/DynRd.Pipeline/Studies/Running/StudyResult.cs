using System.Text.Json.Nodes;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>What a run of a study found.</summary>
/// <param name="Findings">Its estimates, in the order of the study file.</param>
/// <param name="Notes">What loading and shaping had to say.</param>
internal sealed record StudyResult(IReadOnlyList<Finding> Findings, IReadOnlyList<Note> Notes)
{
    public bool FailsStrictly =>
        Findings.Any(finding => finding.Run.Options.Strict && finding.Run.Result!.HasFailedDiagnostic);

    /// <summary>The JSON of dynrd estimate, with the lists of all the estimates joined, and each item marked with its estimate's name.</summary>
    public string Json()
    {
        var all = new JsonObject { ["estimates"] = new JsonArray(), ["diagnostics"] = new JsonArray() };
        void Add(string? name, AnalysisResult result)
        {
            foreach (
                (string list, JsonNode? items) in JsonNode
                    .Parse(ResultJson.Text(writer => ResultJson.Write(writer, result)))!
                    .AsObject()
            )
            {
                foreach (JsonObject item in items!.AsArray().Select(each => each!.DeepClone().AsObject()))
                {
                    // A diagnostic has a name of its own.
                    item.Insert(0, list == "estimates" ? "name" : "estimate_name", name);
                    (all[list] ??= new JsonArray()).AsArray().Add(item);
                }
            }
        }

        Add(null, new() { Notes = Notes, Host = Host.Study });
        foreach (Finding finding in Findings)
            Add(finding.Run.Name, finding.Run.Result!);
        all.TryAdd("warnings", new JsonArray());
        return ResultJson.Text(writer => all.WriteTo(writer), indented: true) + "\n";
    }

    public string Csv()
    {
        IEnumerable<object?[]> rows = Findings.SelectMany(finding =>
            ResultTable
                .Of(finding.Run.Result!.Estimates, ResultFields.Estimate)
                .Rows.Select(row => (object?[])[finding.Run.Name, .. row])
        );
        using var text = new StringWriter();
        TableWriter.Write(
            text,
            new(["name", .. ResultFields.Estimate.Select(field => field.Name)], rows),
            OutputFormat.Csv
        );
        return text.ToString();
    }

    public void Print(OutputFormat format, Terminal terminal)
    {
        if (format is OutputFormat.Json or OutputFormat.Csv)
        {
            terminal.Out.Write(format == OutputFormat.Json ? Json() : Csv());
            return;
        }

        // The run has already said the warnings.
        foreach ((int index, Finding finding) in Findings.Index())
        {
            terminal.Out.Write(
                $"{(index == 0 ? "" : "\n")}{TableStyle.For(format).Escape($"Estimate {finding.Run.Name}")}\n\n"
            );
            ResultPrinter.Print(finding.Run.Result! with { Notes = [] }, finding.Run.Options, format, terminal);
        }
    }
}
