using System.Text;
using System.Text.Json;

namespace DynRd.Statistics;

/// <summary>Options as a JSON object with the keys of <see cref="OptionTable"/>.</summary>
internal static class OptionsJson
{
    /// <exception cref="OptionsException">The text is not a JSON object, or any option is wrong.</exception>
    public static EstimateOptions Read(string json)
    {
        const string Example = """as in {"cutoff": 110, "gamma": 0.8}""";
        try
        {
            using var document = JsonDocument.Parse(json);
            if (document.RootElement.ValueKind != JsonValueKind.Object)
                throw new OptionsException($"options must be a JSON object, {Example}.");

            var builder = new OptionsBuilder();
            var seen = new HashSet<string>();
            foreach (JsonProperty property in document.RootElement.EnumerateObject())
            {
                if (seen.Add(property.Name.Replace('-', '_')))
                    Set(builder, property.Name, property.Value);
                else
                    builder.Refuse(property.Name, "is given twice.");
            }

            return builder.Build();
        }
        catch (JsonException fault)
        {
            throw new OptionsException(
                $"options are not valid JSON at line {fault.LineNumber + 1}, byte {fault.BytePositionInLine + 1}: write them {Example}."
            );
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException)
        {
            throw new OptionsException("options hold text that is not valid Unicode.");
        }
    }

    /// <summary>Every setting in force, in a fixed order, so that equal options give equal text.</summary>
    public static string Write(EstimateOptions options)
    {
        using var stream = new MemoryStream();
        using (var writer = new Utf8JsonWriter(stream))
        {
            writer.WriteStartObject();
            foreach (OptionSpec option in OptionTable.All)
            {
                string[] values = [.. option.Get(options).OfType<string>()];
                if (values.Length == 0)
                    continue;
                writer.WritePropertyName(option.Key);
                if (option.Arity == OptionArity.List)
                    writer.WriteStartArray();
                foreach (string value in values)
                    writer.WriteStringValue(value);
                if (option.Arity == OptionArity.List)
                    writer.WriteEndArray();
            }

            writer.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static void Set(OptionsBuilder builder, string key, JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Null && OptionTable.Find(key) is not null)
            return;
        if (value.ValueKind == JsonValueKind.Object && key == "thresholds")
            builder.Set(key, [.. value.EnumerateObject().Select(pair => $"{pair.Name}={pair.Value}")]);
        else if (value.ValueKind == JsonValueKind.Array && value.EnumerateArray().All(IsPlain))
            builder.Set(key, [.. value.EnumerateArray().Select(item => item.ToString())]);
        else if (IsPlain(value) || OptionTable.Find(key) is null)
            builder.Set(key, value.ToString());
        else
            builder.Refuse(key, "must be a number, a text, true or false, or a list of them.");
    }

    private static bool IsPlain(JsonElement value) =>
        value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array or JsonValueKind.Null);
}
