using System.Text;
using System.Text.Json;

namespace DynRd.Statistics;

/// <summary>The options of an estimate as a JSON object, with the keys of <see cref="EstimateOptionTable"/>.</summary>
internal static class OptionsJson
{
    private const string Example = """as in {"cutoff": 110, "gamma": 0.8}""";

    /// <exception cref="OptionsException">The text is not a JSON object, or any option is wrong.</exception>
    public static EstimateOptions Read(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return Read(document.RootElement);
        }
        catch (JsonException fault)
        {
            string place = $"line {fault.LineNumber + 1}, byte {fault.BytePositionInLine + 1}";
            throw new OptionsException($"options are not valid JSON at {place}: write them {Example}.");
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
            foreach (OptionSpec<EstimateOptions> spec in EstimateOptionTable.All.Specs)
                WriteSetting(writer, spec, spec.ValuesIn(options));
            writer.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static EstimateOptions Read(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object)
            throw new OptionsException($"options must be a JSON object, {Example}.");

        var builder = new OptionsBuilder<EstimateOptions>(EstimateOptionTable.All);
        var seen = new HashSet<string>();
        foreach (JsonProperty property in root.EnumerateObject())
        {
            if (seen.Add(property.Name.Replace('-', '_')))
                Set(builder, property.Name, property.Value);
            else
                builder.Refuse(property.Name, "is given twice.");
        }

        return builder.Build();
    }

    private static void Set(OptionsBuilder<EstimateOptions> builder, string key, JsonElement value)
    {
        // An unknown key is refused as such, whatever its value. A null leaves a known one as it is.
        if (IsScalar(value) || EstimateOptionTable.All.Find(key) is null)
            builder.Set(key, value.ToString());
        else if (value.ValueKind == JsonValueKind.Array && value.EnumerateArray().All(IsScalar))
            builder.Set(key, [.. value.EnumerateArray().Select(item => item.ToString())]);
        else if (value.ValueKind == JsonValueKind.Object && key == "thresholds")
            builder.Set(key, [.. value.EnumerateObject().Select(pair => $"{pair.Name}={pair.Value}")]);
        else if (value.ValueKind != JsonValueKind.Null)
            builder.Refuse(key, "must be a number, a text, true or false, or a list of them.");
    }

    private static bool IsScalar(JsonElement value) =>
        value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Array or JsonValueKind.Null);

    private static void WriteSetting(
        Utf8JsonWriter writer,
        OptionSpec<EstimateOptions> spec,
        IReadOnlyList<string> values
    )
    {
        if (values.Count == 0)
            return;
        if (spec is not ListOption<EstimateOptions>)
        {
            writer.WriteString(spec.Key, values[0]);
            return;
        }

        writer.WriteStartArray(spec.Key);
        foreach (string value in values)
            writer.WriteStringValue(value);
        writer.WriteEndArray();
    }
}
