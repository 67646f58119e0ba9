using System.Globalization;
using System.Text.RegularExpressions;
using DynRd.Sql.Native;
using DynRd.Statistics;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Scripts;

/// <summary>The values of a script's named parameters.</summary>
/// <param name="values">By name without its prefix. Each is null, a long, a double, a bool or a string.</param>
internal sealed partial class ScriptParameters(IReadOnlyDictionary<string, object?> values)
{
    /// <summary>Reads the command line's pairs, such as <c>cutoff=110</c>.</summary>
    /// <exception cref="OptionsException">One is not a name and a value, or a name is repeated.</exception>
    public static ScriptParameters Parse(IEnumerable<string> pairs)
    {
        var values = new Dictionary<string, object?>();
        foreach (string pair in pairs)
        {
            (string name, string value) = Split(pair);
            if (!values.TryAdd(name, Typed(value)))
                throw new OptionsException($"{Flag("param")} {name} is given twice.");
        }

        return new ScriptParameters(values);
    }

    /// <exception cref="DynRdException">A parameter has no value, which SQLite would take for NULL.</exception>
    public void Bind(Statement statement)
    {
        foreach ((int index, string parameter) in statement.ParameterNames().Index())
        {
            int position = index + 1;
            switch (ValueOf(parameter))
            {
                case null:
                    statement.BindNull(position);
                    break;
                case string text:
                    statement.Bind(position, text);
                    break;
                case double number:
                    statement.Bind(position, number);
                    break;
                case object wholeOrBoolean:
                    statement.Bind(position, Convert.ToInt64(wholeOrBoolean, CultureInfo.InvariantCulture));
                    break;
            }
        }
    }

    /// <summary>The value of a parameter as a statement writes it, with its prefix.</summary>
    private object? ValueOf(string parameter)
    {
        if (parameter.StartsWith('?'))
            throw new DynRdException("parameters need names: write :name in place of ?.");

        string name = parameter[1..];
        if (values.TryGetValue(name, out object? value))
            return value;

        Message example = InStudy($"`params = {{ {name} = VALUE }}`", $"{Flag("param")} {name}=VALUE");
        throw new DynRdException($"the parameter {parameter} has no value. Give it one, as in {example}.");
    }

    private static (string Name, string Value) Split(string pair)
    {
        if (pair.Split('=', 2) is [string written, string value])
        {
            string name = written.Trim().TrimStart(':', '@', '$');
            if (name.Length > 0)
                return (name, value);
        }

        throw new OptionsException($"{Flag("param")} must be a name and a value, as in {Flag("param")} cutoff=110.");
    }

    /// <summary>
    /// A number if it is plainly one, and otherwise text. An id such as 007, one too long for an integer, and anything
    /// in single quotes stay text.
    /// </summary>
    private static object Typed(string value)
    {
        if (value is ['\'', .. string quoted, '\''])
            return quoted;
        if (!PlainNumber().IsMatch(value))
            return value;

        bool isWhole = !value.AsSpan().ContainsAny(".eE");
        if (isWhole)
            return long.TryParse(value, CultureInfo.InvariantCulture, out long whole) ? whole : value;

        double number = double.Parse(value, CultureInfo.InvariantCulture);
        return double.IsFinite(number) ? number : value;
    }

    /// <summary>A decimal number with no leading zero, and perhaps an exponent.</summary>
    [GeneratedRegex(@"\A[-+]?((0|[1-9][0-9]*)(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?\z")]
    private static partial Regex PlainNumber();
}
