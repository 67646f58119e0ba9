using System.Text.Json;

namespace DynRd.Pipeline.Tests.Estimates;

/// <summary>The balanced fixture panel and the options that go with it.</summary>
internal static class Balanced
{
    public const double Effect = 6.00666910785;

    public static string File { get; } = TestFiles.InRepository("tests/Fixtures/balanced.csv");

    public static ToolResult Run(string input, params string[] more) =>
        Tool.Run([
            "estimate",
            input,
            "--running",
            "z",
            "--outcome",
            "y",
            .. Default("--cutoff", "110", more),
            .. Default("--gamma", "0.8", more),
            .. more,
        ]);

    public static JsonElement Json(string input, params string[] more) =>
        Run(input, [.. more, "--format", "json"]).Json;

    public static double EffectOf(string input, params string[] more) =>
        Json(input, more).GetProperty("estimates")[0].GetProperty("estimate").GetDouble();

    private static string[] Default(string option, string value, string[] given) =>
        given.Contains(option) ? [] : [option, value];
}
