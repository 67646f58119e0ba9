using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace DynRd.Pipeline.Studies.Ledger;

/// <summary>Records as JSON, whole: with the members that are internal, and every bit of each number.</summary>
internal static class StoredJson
{
    private const BindingFlags Members = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly JsonSerializerOptions Options = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { IncludeInternalMembers } },
        Converters = { new StoredNote() },
    };

    public static string Write<T>(T value) => JsonSerializer.Serialize(value, Options);

    public static T? Read<T>(string json) => JsonSerializer.Deserialize<T>(json, Options);

    // Results hide their constructors and setters from users, and so from the serializer.
    private static void IncludeInternalMembers(JsonTypeInfo type)
    {
        if (type.Kind != JsonTypeInfoKind.Object)
            return;
        if (type.Type.GetConstructor(Members, types: []) is { IsPublic: false } constructor)
            type.CreateObject = () => constructor.Invoke(parameters: null);
        foreach (PropertyInfo member in type.Type.GetProperties(Members))
        {
            if (member.SetMethod is { IsPublic: false })
                Include(member, type);
        }
    }

    private static void Include(PropertyInfo member, JsonTypeInfo type)
    {
        JsonPropertyInfo? property = type.Properties.FirstOrDefault(known => known.Name == member.Name);
        if (property is null)
        {
            property = type.CreateJsonPropertyInfo(member.PropertyType, member.Name);
            type.Properties.Add(property);
        }

        property.Get = member.GetValue;
        property.Set = member.SetValue;
    }
}
