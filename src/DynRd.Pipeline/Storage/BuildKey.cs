using System.Security.Cryptography;
using System.Text;
using DynRd.Sql;
using DynRd.Statistics;

namespace DynRd.Pipeline.Storage;

/// <summary>
/// The key of anything that is cached. Any change to the code changes it, so no build trusts another's results or
/// reads another's layout.
/// </summary>
internal static class BuildKey
{
    private static readonly Type[] OneTypeOfEachAssembly =
    [
        typeof(BuildKey),
        typeof(DynRdExtensions),
        typeof(Analysis),
    ];

    /// <summary>A hash of this build and of everything that the cached thing was made from.</summary>
    public static string Of(params IEnumerable<string?> inputs)
    {
        IEnumerable<string?> build = OneTypeOfEachAssembly.Select(type => type.Module.ModuleVersionId.ToString());

        // With its length in front, no part can be mistaken for the end of another.
        string parts = string.Concat(build.Concat(inputs).Select(part => $"{part?.Length}:{part}"));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(parts)));
    }
}
