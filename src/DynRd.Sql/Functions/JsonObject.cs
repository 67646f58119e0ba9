using System.Text.Json;
using DynRd.Statistics;

namespace DynRd.Sql.Functions;

/// <summary>Several results as one SQL value, which the <c>->></c> operator takes apart.</summary>
internal static class JsonObject
{
    /// <summary>Each value is one that a <see cref="Field{T}"/> gives, or an array of numbers.</summary>
    public static string Text(params (string Name, object? Value)[] members) =>
        ResultJson.Text(writer =>
        {
            writer.WriteStartObject();
            foreach ((string name, object? value) in members)
                WriteMember(writer, name, value);
            writer.WriteEndObject();
        });

    private static void WriteMember(Utf8JsonWriter writer, string name, object? value)
    {
        writer.WritePropertyName(name);
        if (value is not double[] numbers)
        {
            ResultJson.WriteValue(writer, value);
            return;
        }

        writer.WriteStartArray();
        foreach (double number in numbers)
            writer.WriteNumberValue(number);
        writer.WriteEndArray();
    }
}
