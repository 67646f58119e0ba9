using System.Globalization;

namespace DynRd.Statistics;

/// <summary>
/// Reads the values of options. A wrong one throws <see cref="FormatException"/>, whose message is the rest of a
/// sentence that starts with the option's name.
/// </summary>
internal static class OptionText
{
    public static double? NumberOrNull(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : null;

    public static double Number(string text) =>
        NumberOrNull(text) ?? throw new FormatException($"must be a number such as 0.8, not '{text}'.");

    public static int? WholeNumberOrNull(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : null;

    public static int WholeNumber(string text) =>
        WholeNumberOrNull(text) ?? throw new FormatException($"must be a whole number, not '{text}'.");

    /// <summary>SQL has no true and false, so 1 and 0 stand for them.</summary>
    public static bool Truth(string text) =>
        text.Trim().ToLowerInvariant() switch
        {
            "true" or "1" => true,
            "false" or "0" => false,
            _ => throw new FormatException($"must be true or false, not '{text}'."),
        };

    public static TChoice Named<TChoice>(string text)
        where TChoice : struct, Enum =>
        Names.Find<TChoice>(text)
        ?? throw new FormatException($"must be one of {string.Join(", ", Names.All<TChoice>())}, not '{text}'.");

    /// <summary>The text without the spaces around it.</summary>
    public static string NotEmpty(string text) =>
        string.IsNullOrWhiteSpace(text) ? throw new FormatException("cannot be empty.") : text.Trim();

    /// <summary>What stands between the commas of some texts, leaving out empty items.</summary>
    public static string[] Items(params IEnumerable<string> texts) =>
        string.Join(',', texts).Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
