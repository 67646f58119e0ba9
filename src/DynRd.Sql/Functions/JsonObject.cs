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
            {
                writer.WritePropertyName(name);
                if (value is double[] numbers)
                {
                    writer.WriteStartArray();
                    Array.ForEach(numbers, writer.WriteNumberValue);
                    writer.WriteEndArray();
                }
                else
                {
                    ResultJson.WriteValue(writer, value);
                }
            }

            writer.WriteEndObject();
        });
}
