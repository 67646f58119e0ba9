using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Tests.Panels;

public sealed partial class TutorialTests
{
    [Fact]
    public void The_commands_run_and_print_what_the_tutorial_shows()
    {
        using var folder = new TempFolder();
        string Argument(Match word) =>
            word.Value.Trim('"') switch
            {
                "clinic.db" => folder.PathOf("clinic.db"),
                "data/extract" => TestFiles.InRepository("data/extract"),
                var other => other,
            };

        string printed = "";
        MatchCollection blocks = Block().Matches(File.ReadAllText(TestFiles.InRepository("docs/tutorial.md")));
        Assert.Contains(blocks, block => block.Groups["kind"].Value == "text");
        foreach (Match block in blocks)
        {
            foreach (
                string line in block.Groups["lines"].Value.Replace("\\\n", "", StringComparison.Ordinal).Split('\n')
            )
            {
                if (block.Groups["kind"].Value == "text")
                {
                    Assert.Contains(Spaces().Replace(line, " "), printed, StringComparison.Ordinal);
                    continue;
                }

                ToolResult result = Tool.Run([.. Word().Matches(line).Skip(1).Select(Argument)]).Succeeded();
                printed = Spaces().Replace(result.Error + result.Output, " ");
            }
        }
    }

    [GeneratedRegex(@"```(?<kind>sh|text)\n(?<lines>.*?)\n```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"""[^""]*""|\S+")]
    private static partial Regex Word();

    [GeneratedRegex(" +")]
    private static partial Regex Spaces();
}
