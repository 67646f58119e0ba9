using System.Text.Json;
using System.Text.Json.Nodes;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Output;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Running;

/// <summary>What a run of a study found.</summary>
/// <param name="Estimates">In the order of the study file.</param>
/// <param name="Notes">What loading and shaping had to say.</param>
internal sealed record StudyResult(IReadOnlyList<StudyEstimate> Estimates, IReadOnlyList<Note> Notes)
{
    /// <summary>Whether a check failed in an estimate that is strict.</summary>
    public bool FailsStrictly =>
        Estimates.Any(estimate => estimate.Step.Options.Strict && estimate.Result.HasFailedDiagnostic);

    /// <summary>
    /// The JSON of <c>dynrd estimate</c>, with the lists of all the estimates joined, and each item marked with its
    /// estimate's name.
    /// </summary>
    public string Json()
    {
        var joined = new JsonObject { ["estimates"] = new JsonArray(), ["diagnostics"] = new JsonArray() };
        AddLists(joined, estimateName: null, new AnalysisResult { Notes = Notes, Host = Host.Study });
        foreach (StudyEstimate estimate in Estimates)
            AddLists(joined, estimate.Name, estimate.Result);
        joined.TryAdd("warnings", new JsonArray());
        return ResultJson.Text(writer => joined.WriteTo(writer), indented: true) + "\n";
    }

    public string Csv()
    {
        string[] columns = ["name", .. ResultFields.Estimate.Select(field => field.Name)];
        using var text = new StringWriter();
        TableWriter.Write(text, new ResultTable(columns, Estimates.SelectMany(NamedRows)), OutputFormat.Csv);
        return text.ToString();
    }

    public void Print(OutputFormat format, Terminal terminal)
    {
        if (format == OutputFormat.Json)
            terminal.Out.Write(Json());
        else if (format == OutputFormat.Csv)
            terminal.Out.Write(Csv());
        else
            PrintEach(format, terminal);
    }

    private static void AddLists(JsonObject joined, string? estimateName, AnalysisResult result)
    {
        string json = ResultJson.Text(writer => ResultJson.Write(writer, result));
        var lists = JsonSerializer.Deserialize<OrderedDictionary<string, JsonObject[]>>(json);
        foreach ((string listName, JsonObject[] items) in lists ?? [])
        {
            // The other lists cannot call it "name", since a diagnostic has a name of its own.
            string field = listName == "estimates" ? "name" : "estimate_name";
            foreach (JsonObject item in items)
            {
                item.Insert(0, field, estimateName);
                ListIn(joined, listName).Add(item);
            }
        }
    }

    private static JsonArray ListIn(JsonObject joined, string name)
    {
        if (joined[name] is JsonArray existing)
            return existing;
        var list = new JsonArray();
        joined[name] = list;
        return list;
    }

    private static IEnumerable<object?[]> NamedRows(StudyEstimate estimate)
    {
        foreach (object?[] row in ResultTable.Of(estimate.Result.Estimates, ResultFields.Estimate).Rows)
            yield return [estimate.Name, .. row];
    }

    private void PrintEach(OutputFormat format, Terminal terminal)
    {
        foreach ((int index, StudyEstimate estimate) in Estimates.Index())
        {
            if (index > 0)
                terminal.Out.Write('\n');
            string heading = TableStyle.For(format).Escape($"Estimate {estimate.Name}");
            terminal.Out.Write($"{heading}\n\n");
            ResultPrinter.PrintWithoutNotes(estimate.Result, estimate.Step.Options, format, terminal);
        }
    }
}
