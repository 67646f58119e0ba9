using System.Text;

namespace DynRd.Pipeline.Scripts;

/// <summary>What must be known of a statement before SQLite reads it. Scripts here end in a zero byte.</summary>
internal static class StatementStart
{
    /// <summary>The script from its next word on, past spaces, comments and empty statements.</summary>
    public static ReadOnlySpan<byte> SkipBlanks(ReadOnlySpan<byte> script)
    {
        while (true)
        {
            script = script.TrimStart(" \t\r\n\f;"u8);
            ReadOnlySpan<byte> close =
                script.StartsWith("--"u8) ? "\n"u8
                : script.StartsWith("/*"u8) ? "*/"u8
                : default;
            if (close.IsEmpty)
                return script;
            script = script[2..].IndexOf(close) is >= 0 and int at ? script[(2 + at + close.Length)..] : script[^1..];
        }
    }

    /// <summary>Whether SQLite would refuse or ignore the statement inside a transaction. Some pragmas act as soon as they are prepared.</summary>
    public static bool NeedsNoTransaction(ReadOnlySpan<byte> statement)
    {
        string word = NextWord(ref statement);
        if (word != "pragma")
            return word is "begin" or "vacuum" or "detach";

        word = NextWord(ref statement);
        if (statement[0] == '.')
        {
            statement = SkipBlanks(statement[1..]);
            word = NextWord(ref statement);
        }

        return word
            is "foreign_keys"
                or "journal_mode"
                or "synchronous"
                or "temp_store"
                or "wal_checkpoint"
                or "page_size"
                or "auto_vacuum";
    }

    private static string NextWord(ref ReadOnlySpan<byte> text)
    {
        int length = 0;
        while (char.IsAsciiLetterOrDigit((char)text[length]) || "_\"'`[]"u8.Contains(text[length]))
            length++;
        string word = Encoding.ASCII.GetString(text[..length].Trim("\"'`[]"u8)).ToLowerInvariant();
        text = SkipBlanks(text[length..]);
        return word;
    }
}
