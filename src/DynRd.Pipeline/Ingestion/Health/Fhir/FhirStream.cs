using System.Buffers;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Unicode;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health.Fhir;

/// <summary>Receives what <see cref="FhirStream"/> finds. Elements are valid only during the call.</summary>
internal interface IFhirVisitor
{
    /// <summary>A resource. <paramref name="line"/> is known in NDJSON only.</summary>
    void Resource(JsonElement resource, long? line);

    /// <summary>One entry of a bundle.</summary>
    void Entry(JsonElement entry);

    /// <summary>A line of NDJSON that is not JSON. The stream can go on after it.</summary>
    void BadLine(long line, string reason);
}

/// <summary>Splits UTF-8 NDJSON, bundles and arrays into resources, holding one in memory at a time.</summary>
internal sealed class FhirStream(Stream input, string name, IFhirVisitor visitor)
{
    private const int MostDepth = Limits.JsonDepth,
        MostResourceBytes = 64 << 20;

    private byte[] buffer = new byte[1 << 18];
    private int start,
        end;
    private bool ended;
    private JsonReaderState state = new(new() { MaxDepth = MostDepth, AllowMultipleValues = true });

    private Span<byte> Unread => buffer.AsSpan(start, end - start);

    public void Read()
    {
        Fill();
        if (HasResourcePerLine())
        {
            ReadLines();
            return;
        }

        try
        {
            ReadDocuments();
        }
        catch (JsonException fault)
        {
            throw new DynRdException(
                $"{name} line {fault.LineNumber + 1 ?? 1} {Explain(fault, Unread)}. Nothing was loaded: mend the file, or export it again."
            );
        }
    }

    // The library's own message may quote the data.
    private static string Explain(JsonException fault, ReadOnlySpan<byte> text) =>
        fault.Message.Contains("maximum configured depth", StringComparison.Ordinal)
            ? $"is nested more than {MostDepth} levels deep"
        : !Utf8.IsValid(text[..(text.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)]) ? FhirJson.NotUtf8
        : $"is cut short or is not JSON (at byte {fault.BytePositionInLine + 1 ?? 1})";

    private static ReadOnlySpan<byte> Trimmed(ReadOnlySpan<byte> text) => text.Trim(" \t\r\n\x1A\0"u8);

    // In indented JSON no line that opens an object follows the first.
    private bool HasResourcePerLine() =>
        Trimmed(Unread) is [(byte)'{', ..] text
        && text.IndexOfAny("\r\n"u8) is > 0 and int newline
        && Trimmed(text[newline..]) is [(byte)'{', ..];

    private void ReadLines()
    {
        byte newline = Unread.Contains((byte)'\n') ? (byte)'\n' : (byte)'\r';
        for (long line = 1; !ended || start < end; line++)
        {
            int length;
            while ((length = Unread.IndexOf(newline)) < 0 && !ended)
                Fill();
            length = length < 0 ? end - start : length + 1;
            ReadOnlyMemory<byte> text = buffer.AsMemory(start, length);
            start += length;

            // Files that were joined end to end keep their byte-order marks.
            text = text.Span.StartsWith("\uFEFF"u8) ? text[3..] : text;
            if (!Trimmed(text.Span).IsEmpty)
                ReadLine(text, line);
        }
    }

    private void ReadLine(ReadOnlyMemory<byte> text, long line)
    {
        JsonDocument document;
        try
        {
            document = JsonDocument.Parse(text, new() { MaxDepth = MostDepth });
        }
        catch (JsonException fault)
        {
            visitor.BadLine(line, Explain(fault, text.Span));
            return;
        }

        using (document)
            visitor.Resource(document.RootElement, line);
    }

    private void ReadDocuments()
    {
        while (NextToken(out _) is not JsonTokenType.None and var token)
        {
            if (token == JsonTokenType.StartObject)
            {
                ReadObject();
            }
            else if (token is not (JsonTokenType.StartArray or JsonTokenType.EndArray))
            {
                throw new DynRdException(
                    $"{name} does not hold FHIR resources, which are JSON objects. Check the file and --as."
                );
            }
        }
    }

    // Entries are handed over as they come. The other properties are put together again, since resourceType may be the last.
    private void ReadObject()
    {
        var rest = new ArrayBufferWriter<byte>();
        rest.Write("{"u8);
        while (NextToken(out byte[]? property) == JsonTokenType.PropertyName)
        {
            if (property.AsSpan().SequenceEqual("entry"u8))
            {
                if (NextToken(out _) != JsonTokenType.StartArray)
                    throw new DynRdException($"{name} has a bundle whose entry is not a list. Export the file again.");
                while (NextValue() is { } entry)
                {
                    using (entry)
                        visitor.Entry(entry.RootElement);
                }

                continue;
            }

            using JsonDocument value = NextValue()!;
            rest.Write(rest.WrittenCount > 1 ? ",\""u8 : "\""u8);
            rest.Write(property);
            rest.Write("\":"u8);
            rest.Write(JsonMarshal.GetRawUtf8Value(value.RootElement));
            if (rest.WrittenCount > MostResourceBytes)
                throw TooLarge();
        }

        rest.Write("}"u8);
        using var resource = JsonDocument.Parse(rest.WrittenMemory, new() { MaxDepth = MostDepth });
        visitor.Resource(resource.RootElement, null);
    }

    private JsonTokenType NextToken(out byte[]? property)
    {
        for (property = null; ; Fill())
        {
            var reader = new Utf8JsonReader(Unread, ended, state);
            bool found = reader.Read();
            property = found && reader.TokenType == JsonTokenType.PropertyName ? reader.ValueSpan.ToArray() : null;
            (start, state) = (start + (int)reader.BytesConsumed, reader.CurrentState);
            if (found || ended)
                return found ? reader.TokenType : JsonTokenType.None;
        }
    }

    /// <summary>The next whole value, or null at the end of an array.</summary>
    private JsonDocument? NextValue()
    {
        for (; ; Fill())
        {
            var reader = new Utf8JsonReader(Unread, ended, state);
            JsonDocument? value = null;
            if (
                reader.Read()
                && (reader.TokenType == JsonTokenType.EndArray || JsonDocument.TryParseValue(ref reader, out value))
            )
            {
                (start, state) = (start + (int)reader.BytesConsumed, reader.CurrentState);
                return value;
            }

            if (ended)
                throw new DynRdException($"{name} is cut short. Export the file again.");
        }
    }

    private void Fill()
    {
        if (end - start >= MostResourceBytes)
            throw TooLarge();
        byte[] next = end - start == buffer.Length ? new byte[2 * buffer.Length] : buffer;
        Unread.CopyTo(next);
        (buffer, start, end) = (next, 0, end - start);
        end += input.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        ended = end < buffer.Length;
    }

    private DynRdException TooLarge() =>
        new(
            $"{name} has a resource or a line of more than {MostResourceBytes >> 20} MB. Export it without attachments."
        );
}
