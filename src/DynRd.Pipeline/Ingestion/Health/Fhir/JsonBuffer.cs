using System.Text.Json;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>Takes lines, tokens or whole values from a stream of UTF-8 JSON, holding little more than one.</summary>
internal sealed class JsonBuffer
{
    /// <summary>Far more than any resource needs, unless it has attachments.</summary>
    public const int MostValueBytes = MostValueMegabytes << 20;

    private const int MostValueMegabytes = 64;
    private const int FirstSize = 256 << 10;

    private readonly Stream input;
    private readonly string fileName;
    private byte[] buffer = new byte[FirstSize];
    private int start;
    private int end;
    private bool hasEnded;
    private JsonReaderState state = new(
        new JsonReaderOptions { MaxDepth = Limits.JsonDepth, AllowMultipleValues = true }
    );

    public JsonBuffer(Stream input, string fileName)
    {
        this.input = input;
        this.fileName = fileName;
        Fill();
    }

    /// <summary>What has been fetched from the stream, and not yet taken.</summary>
    public ReadOnlySpan<byte> Unread => buffer.AsSpan(start, end - start);

    public bool IsExhausted => hasEnded && start == end;

    /// <summary>The next line with its end. It is valid until the next call.</summary>
    public ReadOnlyMemory<byte> NextLine(byte lineEnd)
    {
        int found = Unread.IndexOf(lineEnd);
        while (found < 0 && !hasEnded)
        {
            Fill();
            found = Unread.IndexOf(lineEnd);
        }

        ReadOnlyMemory<byte> line = buffer.AsMemory(start, found < 0 ? Unread.Length : found + 1);
        start += line.Length;
        return line;
    }

    /// <summary>The type of the next token, which is None at the end of the stream.</summary>
    /// <param name="property">A property's name as it was written; empty for other tokens.</param>
    public JsonTokenType NextToken(out byte[] property)
    {
        while (true)
        {
            var reader = new Utf8JsonReader(Unread, hasEnded, state);
            JsonTokenType token = reader.Read() ? reader.TokenType : JsonTokenType.None;
            property = token == JsonTokenType.PropertyName ? reader.ValueSpan.ToArray() : [];
            Advance(reader);
            if (token != JsonTokenType.None || hasEnded)
                return token;
            Fill();
        }
    }

    /// <summary>The next whole value, or null at the end of an array.</summary>
    public JsonDocument? NextValue()
    {
        while (true)
        {
            var reader = new Utf8JsonReader(Unread, hasEnded, state);
            bool hasToken = reader.Read();
            if (hasToken && reader.TokenType == JsonTokenType.EndArray)
            {
                Advance(reader);
                return null;
            }

            if (hasToken && JsonDocument.TryParseValue(ref reader, out JsonDocument? value))
            {
                Advance(reader);
                return value;
            }

            if (hasEnded)
                throw CutShort();
            Fill();
        }
    }

    public DynRdException CutShort() => new($"{fileName} is cut short. Export the file again.");

    public DynRdException TooLarge() =>
        new(
            $"{fileName} has a resource or a line of more than {MostValueMegabytes} MB. Export it without attachments."
        );

    private void Advance(in Utf8JsonReader reader)
    {
        start += (int)reader.BytesConsumed;
        state = reader.CurrentState;
    }

    /// <summary>Moves what is unread to the front, of a larger buffer if it fills this one, and fetches more.</summary>
    private void Fill()
    {
        int unread = Unread.Length;
        if (unread >= MostValueBytes)
            throw TooLarge();
        byte[] next = unread == buffer.Length ? new byte[2 * buffer.Length] : buffer;
        Unread.CopyTo(next);
        buffer = next;
        start = 0;

        Span<byte> room = buffer.AsSpan(unread);
        end = unread + input.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
        hasEnded = end < buffer.Length;
    }
}
