using System.Runtime.CompilerServices;

namespace DynRd.Statistics;

/// <summary>How freely a text may be passed around, from most to least.</summary>
internal enum Privacy
{
    /// <summary>It holds only fixed words, names of options and columns, and statistics.</summary>
    Public,

    /// <summary>It names a subgroup, which may be small enough to identify someone.</summary>
    NamesSubgroup,

    /// <summary>It may hold counts, paths or places in the data.</summary>
    Private,
}

/// <summary>
/// The words of an error or a note, as each host reads them. Write one as an interpolated string, with
/// <see cref="Advice.Option(string)"/> for each option. Any text put into it is private unless marked
/// <see cref="Public"/>.
/// </summary>
/// <remarks>Parts joined by + must all start with $, or the compiler makes a plain string of them.</remarks>
[InterpolatedStringHandler]
internal sealed record Message
{
    /// <summary>Begins an interpolated string. The compiler calls this, and then the Append methods.</summary>
    public Message(int literalLength, int formattedCount) { }

    public Message(string dotNet, string commandLine, string study, string sql, Privacy privacy)
    {
        DotNet = dotNet;
        CommandLine = commandLine;
        Study = study;
        Sql = sql;
        Privacy = privacy;
    }

    public static Message Empty { get; } = Public("");

    public string DotNet { get; private set; } = "";

    public string CommandLine { get; private set; } = "";

    public string Study { get; private set; } = "";

    public string Sql { get; private set; } = "";

    public Privacy Privacy { get; private set; }

    public static implicit operator Message(string text) => Of(text, Privacy.Private);

    public static Message operator +(Message first, Message second) => $"{first}{second}";

    /// <summary>A text that reads the same in every host.</summary>
    public static Message Of(string text, Privacy privacy) => new(text, text, text, text, privacy);

    /// <summary>
    /// A value that a report may show, such as a column's name or a p-value. A count of people is not one.
    /// </summary>
    public static Message Public(string text) => Of(text, Privacy.Public);

    public static Message Join(string separator, IEnumerable<Message> parts) =>
        parts.DefaultIfEmpty(Empty).Aggregate((joined, next) => joined + Public(separator) + next);

    public string For(Host host) =>
        host switch
        {
            Host.CommandLine => CommandLine,
            Host.Study => Study,
            Host.Sql => Sql,
            _ => DotNet,
        };

    /// <summary>The same message with each host's text changed.</summary>
    public Message Select(Func<string, string> change) =>
        new(change(DotNet), change(CommandLine), change(Study), change(Sql), Privacy);

    public void AppendLiteral(string words) => AppendFormatted(Public(words));

    public void AppendFormatted(string? text) => AppendFormatted(Of(text ?? "", Privacy.Private));

    public void AppendFormatted(long? number) => AppendFormatted(FormattableString.Invariant($"{number}"));

    public void AppendFormatted(char letter) => AppendFormatted(letter.ToString());

    public void AppendFormatted(OptionName option) => AppendFormatted(option.Message);

    public void AppendFormatted(Message part)
    {
        DotNet += part.DotNet;
        CommandLine += part.CommandLine;
        Study += part.Study;
        Sql += part.Sql;
        Privacy = part.Privacy > Privacy ? part.Privacy : Privacy;
    }

    public override string ToString() => DotNet;
}
