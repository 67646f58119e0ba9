using System.CommandLine;
using System.Globalization;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands;

/// <summary>A number, or a list of them, within a range whose ends are included. Faults are reported with the parser's own, all at once.</summary>
internal sealed class NumberOption : Option<string[]>
{
    private readonly double[] defaults;

    public NumberOption(string name, string help, double least, double most, params double[] defaults)
        : base(name)
    {
        this.defaults = defaults;
        HelpName = "number";
        Description =
            defaults.Length == 0 ? help : $"{help} Default: {string.Join(',', defaults.Select(Wording.Exact))}.";
        Validators.Add(result =>
        {
            string[] texts = Texts(result.Tokens);
            if (texts.Length > (IsList ? 100 : 1))
            {
                result.AddError(
                    IsList
                        ? $"{name} takes at most 100 values."
                        : $"{name} takes one number, with a point for decimals."
                );
            }
            else if (
                Array.Find(texts, text =>
                    Parse(text) is var n && !(n >= least && n <= most && (!IsWhole || double.IsInteger(n)))
                ) is
                { } bad
            )
            {
                result.AddError(
                    $"{name} must be a {(IsWhole ? "whole " : "")}number from {Bound(least)} to {Bound(most)}, not '{bad}'."
                );
            }
        });
    }

    public bool IsWhole { get; init; }

    public bool IsList
    {
        get;
        init => (field, HelpName) = (value, value ? "numbers" : "number");
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetResult(this) is { Implicit: false };

    /// <summary>The values given, without repeats, or else the defaults.</summary>
    public double[] All(ParseResult parsed) =>
        parsed.GetResult(this) is { Implicit: false } given
            ? [.. Texts(given.Tokens).Select(Parse).Distinct()]
            : defaults;

    public double One(ParseResult parsed) => All(parsed)[0];

    private static string[] Texts(IEnumerable<System.CommandLine.Parsing.Token> tokens) =>
        [.. tokens.SelectMany(token => token.Value.Split(','))];

    private static string Bound(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    private static double Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
}
