namespace DynRd.Pipeline.Ingestion.Health.Records;

/// <summary>How the tables spell the members of an enumeration: in lower case.</summary>
internal static class StoredName<T>
    where T : struct, Enum
{
    private static readonly Dictionary<T, string> Names = Enum.GetValues<T>()
        .ToDictionary(member => member, member => member.ToString().ToLowerInvariant());

    public static string? Of(T? member) => member is { } known ? Names[known] : null;
}
