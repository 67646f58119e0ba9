using System.CommandLine.Parsing;
using System.Text.Json.Nodes;

namespace DynRd.Pipeline.Tests.Compatibility;

/// <summary>A named list of steps from scenarios.txt, which describes its own syntax.</summary>
internal sealed record Scenario(string Name, List<string> Steps)
{
    public static readonly string Folder = TestFiles.InRepository("tests/Fixtures/compatibility");

    public static List<Scenario> All()
    {
        var scenarios = new List<Scenario>();
        foreach (string line in File.ReadLines(Path.Combine(Folder, "scenarios.txt")))
        {
            if (line.StartsWith('['))
                scenarios.Add(new(line.Trim('[', ']'), []));
            else if (line != "" && !line.StartsWith('#'))
                scenarios[^1].Steps.Add(line);
        }

        return scenarios;
    }

    /// <summary>Takes the steps in a new folder, and gives each command's exit code and output.</summary>
    public List<JsonObject> Play(Func<string[], ToolResult> run)
    {
        using var work = new TempFolder();
        string inputs = Path.Combine(Folder, "inputs");
        foreach (string input in Directory.GetFiles(inputs, "*", SearchOption.AllDirectories))
            Copy(input, work.PathOf(Path.GetRelativePath(inputs, input)));

        string fixtures = TestFiles.InRepository("tests/Fixtures");
        string Expand(string word) => word.Replace("@fixtures", fixtures).Replace("@/", work.Root + "/");
        var results = new List<JsonObject>();
        foreach (string step in Steps)
        {
            string[] words = [.. CommandLineParser.SplitCommandLine(step).Select(Expand)];
            if (words[0] != "dynrd")
            {
                ChangeFiles(words);
                continue;
            }

            ToolResult result = run([.. words[1..], "--format", "json"]);
            string output = result.Output.Replace(fixtures, "@fixtures").Replace(work.Root, "@");
            results.Add(
                new()
                {
                    ["command"] = step,
                    ["exit"] = result.ExitCode,
                    ["output"] = output.Trim() == "" ? null : JsonNode.Parse(output),
                }
            );
        }

        return results;
    }

    private static void ChangeFiles(string[] words)
    {
        switch (words[0])
        {
            case "write":
                File.WriteAllText(words[1], string.Join(' ', words[2..]).Replace(@"\n", "\n"));
                break;
            case "copy":
                Copy(words[1], words[2]);
                break;
            case "move":
                File.Move(words[1], words[2]);
                break;
            default:
                throw new InvalidOperationException($"There is no step '{words[0]}'.");
        }
    }

    private static void Copy(string from, string to)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(to)!);
        File.WriteAllBytes(to, File.ReadAllBytes(from));
    }
}
