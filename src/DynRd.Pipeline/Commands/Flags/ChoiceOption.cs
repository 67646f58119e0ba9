using System.CommandLine;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands.Flags;

/// <summary>A flag whose value is one of an enum's names.</summary>
internal class ChoiceOption<TChoice>(string name) : Option<string>(name)
    where TChoice : struct, Enum
{
    /// <summary>Null if the flag is not given.</summary>
    /// <exception cref="OptionsException">Its value is none of the choices.</exception>
    public TChoice? ReadOrNull(ParseResult parsed)
    {
        try
        {
            return parsed.GetValue(this) is { } text ? OptionText.Named<TChoice>(text) : null;
        }
        catch (FormatException fault)
        {
            throw new OptionsException($"{Name} {fault.Message}");
        }
    }
}
