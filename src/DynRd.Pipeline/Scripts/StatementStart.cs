using System.Text;

namespace DynRd.Pipeline.Scripts;

/// <summary>What must be known of a statement before SQLite reads it. Scripts here end in a zero byte.</summary>
internal static class StatementStart
{
    private static readonly string[] PragmasOutsideTransactions =
    [
        "foreign_keys",
        "journal_mode",
        "synchronous",
        "temp_store",
        "wal_checkpoint",
        "page_size",
        "auto_vacuum",
    ];

    private static ReadOnlySpan<byte> Quotes => "\"'`[]"u8;

    /// <summary>The script from its next word on, past spaces, comments and empty statements.</summary>
    public static ReadOnlySpan<byte> SkipBlanks(ReadOnlySpan<byte> script)
    {
        while (true)
        {
            script = script.TrimStart(" \t\r\n\f;"u8);
            if (script.StartsWith("--"u8))
                script = SkipComment(script, opening: "--"u8, closing: "\n"u8);
            else if (script.StartsWith("/*"u8))
                script = SkipComment(script, opening: "/*"u8, closing: "*/"u8);
            else
                return script;
        }
    }

    /// <summary>Whether SQLite would refuse or ignore the statement inside a transaction.</summary>
    public static bool NeedsNoTransaction(ReadOnlySpan<byte> statement) =>
        TakeWord(ref statement) switch
        {
            "begin" or "vacuum" or "detach" => true,
            "pragma" => PragmasOutsideTransactions.Contains(PragmaName(statement)),
            _ => false,
        };

    /// <summary>A comment that is never closed runs to the zero byte.</summary>
    private static ReadOnlySpan<byte> SkipComment(
        ReadOnlySpan<byte> script,
        ReadOnlySpan<byte> opening,
        ReadOnlySpan<byte> closing
    )
    {
        ReadOnlySpan<byte> inside = script[opening.Length..];
        int end = inside.IndexOf(closing);
        return end < 0 ? script[^1..] : inside[(end + closing.Length)..];
    }

    /// <summary>From <c>name</c> or <c>schema.name</c>.</summary>
    private static string PragmaName(ReadOnlySpan<byte> text)
    {
        string firstWord = TakeWord(ref text);
        if (text[0] != '.')
            return firstWord;
        text = SkipBlanks(text[1..]);
        return TakeWord(ref text);
    }

    /// <summary>The first word, in lower case and without quotes. The text moves on to the next one.</summary>
    private static string TakeWord(ref ReadOnlySpan<byte> text)
    {
        int length = 0;
        while (IsInWord(text[length]))
            length++;
        string word = Encoding.ASCII.GetString(text[..length].Trim(Quotes)).ToLowerInvariant();
        text = SkipBlanks(text[length..]);
        return word;
    }

    private static bool IsInWord(byte letter) =>
        char.IsAsciiLetterOrDigit((char)letter) || letter == '_' || Quotes.Contains(letter);
}
