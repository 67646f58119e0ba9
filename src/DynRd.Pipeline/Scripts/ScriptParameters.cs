using System.Globalization;
using System.Text.RegularExpressions;
using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Pipeline.Scripts;

/// <summary>The values of a script's named parameters: null, a <see cref="long"/>, a <see cref="double"/>, a <see cref="bool"/> or a string.</summary>
internal sealed partial class ScriptParameters(IReadOnlyDictionary<string, object?> values)
{
    public static ScriptParameters None { get; } = new(new Dictionary<string, object?>());

    /// <summary>Reads pairs such as <c>cutoff=110</c>. A value is a number if it is plainly one, and text otherwise or in single quotes.</summary>
    public static ScriptParameters Parse(IEnumerable<string> pairs)
    {
        var values = new Dictionary<string, object?>();
        foreach (string pair in pairs)
        {
            if (
                pair.Split('=', 2) is not [string written, string value]
                || written.Trim().TrimStart(':', '@', '$') is not ([_, ..] and var name)
            )
            {
                throw new OptionsException("--param must be a name and a value, as in --param cutoff=110.");
            }

            if (!values.TryAdd(name, Typed(value)))
                throw new OptionsException($"--param {name} is given twice.");
        }

        return new(values);
    }

    /// <exception cref="DynRdException">A parameter has no value, which SQLite would take for NULL.</exception>
    public void Bind(Statement statement)
    {
        foreach ((int index, string written) in statement.ParameterNames().Index())
        {
            if (written[0] == '?')
                throw new DynRdException("parameters need names: write :name in place of ?.");
            if (!values.TryGetValue(written[1..], out object? value))
            {
                throw new DynRdException(
                    $"the parameter {written} has no value. Give it one, as in --param {written[1..]}=VALUE."
                );
            }

            if (value is null)
                statement.BindNull(index + 1);
            else if (value is string text)
                statement.Bind(index + 1, text);
            else if (value is double number)
                statement.Bind(index + 1, number);
            else
                statement.Bind(index + 1, Convert.ToInt64(value, CultureInfo.InvariantCulture));
        }
    }

    // An id such as 007, or one too long for an integer, stays text.
    private static object Typed(string value)
    {
        if (value is ['\'', .. string quoted, '\''])
            return quoted;
        if (!PlainNumber().IsMatch(value))
            return value;
        if (value.AsSpan().ContainsAny(".eE"))
        {
            return double.Parse(value, CultureInfo.InvariantCulture) is var number && double.IsFinite(number)
                ? number
                : value;
        }

        return long.TryParse(value, CultureInfo.InvariantCulture, out long whole) ? whole : value;
    }

    [GeneratedRegex(@"\A[-+]?((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?\z")]
    private static partial Regex PlainNumber();
}
