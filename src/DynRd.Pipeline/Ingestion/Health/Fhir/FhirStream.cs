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
    void BadLine(long line, Message reason);
}

/// <summary>Splits UTF-8 NDJSON, bundles and arrays into resources, holding one in memory at a time.</summary>
internal sealed class FhirStream(Stream input, string fileName, IFhirVisitor visitor)
{
    private const byte LastAscii = 0x7F;

    private static readonly JsonDocumentOptions Parsing = new() { MaxDepth = Limits.JsonDepth };

    private readonly JsonBuffer json = new(input, fileName);

    private static ReadOnlySpan<byte> ByteOrderMark => "\uFEFF"u8;

    public void Read()
    {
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
            long line = (fault.LineNumber ?? 0) + 1;
            throw new DynRdException(
                $"{fileName} line {line} {Explain(fault, json.Unread)}. Nothing was loaded: mend the file, or export "
                    + $"it again."
            );
        }
    }

    // The library's own message may quote the data.
    private static Message Explain(JsonException fault, ReadOnlySpan<byte> text)
    {
        if (fault.Message.Contains("maximum configured depth", StringComparison.Ordinal))
            return $"is nested more than {Limits.JsonDepth} levels deep";

        // The text may end in the middle of a sound character.
        ReadOnlySpan<byte> wholeCharacters = text[..(text.LastIndexOfAnyInRange(byte.MinValue, LastAscii) + 1)];
        if (!Utf8.IsValid(wholeCharacters))
            return FhirJson.NotUtf8;
        return $"is cut short or is not JSON (at byte {(fault.BytePositionInLine ?? 0) + 1})";
    }

    /// <summary>Without spaces, or the Ctrl-Z and zeros that pad some files.</summary>
    private static ReadOnlySpan<byte> Trimmed(ReadOnlySpan<byte> text) => text.Trim(" \t\r\n\x1A\0"u8);

    // In indented JSON the second line does not open an object.
    private bool HasResourcePerLine()
    {
        ReadOnlySpan<byte> text = Trimmed(json.Unread);
        int lineEnd = text.IndexOfAny("\r\n"u8);
        return text.StartsWith("{"u8) && lineEnd > 0 && Trimmed(text[lineEnd..]).StartsWith("{"u8);
    }

    private void ReadLines()
    {
        byte lineEnd = json.Unread.Contains((byte)'\n') ? (byte)'\n' : (byte)'\r';
        for (long line = 1; !json.IsExhausted; line++)
        {
            ReadOnlyMemory<byte> text = json.NextLine(lineEnd);

            // Files that were joined end to end keep their byte-order marks.
            if (text.Span.StartsWith(ByteOrderMark))
                text = text[ByteOrderMark.Length..];
            if (!Trimmed(text.Span).IsEmpty)
                ReadLine(text, line);
        }
    }

    private void ReadLine(ReadOnlyMemory<byte> text, long line)
    {
        JsonDocument document;
        try
        {
            document = JsonDocument.Parse(text, Parsing);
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
        while (true)
        {
            switch (json.NextToken(out _))
            {
                case JsonTokenType.None:
                    return;
                case JsonTokenType.StartObject:
                    ReadObject();
                    break;
                case JsonTokenType.StartArray or JsonTokenType.EndArray:
                    break;
                default:
                    throw new DynRdException(
                        $"{fileName} does not hold FHIR resources, which are JSON objects. Check the file and "
                            + $"{Advice.Option("as")}."
                    );
            }
        }
    }

    // Entries are handed over as they come. The other properties are put together again: resourceType may be the last.
    private void ReadObject()
    {
        var rest = new ArrayBufferWriter<byte>();
        rest.Write("{"u8);
        while (json.NextToken(out byte[] property) == JsonTokenType.PropertyName)
        {
            if (property.AsSpan().SequenceEqual("entry"u8))
                ReadEntries();
            else
                CopyProperty(property, rest);
        }

        rest.Write("}"u8);
        using var resource = JsonDocument.Parse(rest.WrittenMemory, Parsing);
        visitor.Resource(resource.RootElement, line: null);
    }

    private void ReadEntries()
    {
        if (json.NextToken(out _) != JsonTokenType.StartArray)
            throw new DynRdException($"{fileName} has a bundle whose entry is not a list. Export the file again.");
        while (json.NextValue() is { } entry)
        {
            using (entry)
                visitor.Entry(entry.RootElement);
        }
    }

    private void CopyProperty(byte[] name, ArrayBufferWriter<byte> target)
    {
        using JsonDocument value = json.NextValue() ?? throw json.CutShort();
        bool isFirst = target.WrittenSpan.SequenceEqual("{"u8);
        target.Write(isFirst ? "\""u8 : ",\""u8);
        target.Write(name);
        target.Write("\":"u8);
        target.Write(JsonMarshal.GetRawUtf8Value(value.RootElement));
        if (target.WrittenCount > JsonBuffer.MostValueBytes)
            throw json.TooLarge();
    }
}
