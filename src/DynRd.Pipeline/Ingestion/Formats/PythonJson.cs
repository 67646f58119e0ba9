namespace DynRd.Pipeline.Ingestion.Formats;

/// <summary>Python writes NaN and Infinity bare, which JSON forbids. Quoted, they read as they do in a CSV.</summary>
internal static class PythonJson
{
    private static readonly byte[][] BareWords = ["NaN"u8.ToArray(), "Infinity"u8.ToArray(), "-Infinity"u8.ToArray()];

    /// <summary>The line with those words in quotes; null if it has none outside its strings.</summary>
    public static byte[]? QuoteBareWords(ReadOnlySpan<byte> line)
    {
        var mended = new List<byte>();
        bool inString = false;
        ReadOnlySpan<byte> rest = line;
        while (!rest.IsEmpty)
        {
            if (!inString && BareWordAt(rest) is { } word)
            {
                mended.AddRange([(byte)'"', .. word, (byte)'"']);
                rest = rest[word.Length..];
                continue;
            }

            if (rest[0] == '"')
                inString = !inString;
            bool isEscape = rest is [(byte)'\\', _, ..];
            int length = isEscape ? 2 : 1;
            mended.AddRange(rest[..length]);
            rest = rest[length..];
        }

        return mended.Count > line.Length ? [.. mended] : null;
    }

    private static byte[]? BareWordAt(ReadOnlySpan<byte> text)
    {
        foreach (byte[] word in BareWords)
        {
            if (text.StartsWith(word))
                return word;
        }

        return null;
    }
}
