using System.Reflection;
using System.Text.RegularExpressions;
using DynRd.Pipeline.Commands;
using DynRd.Sql;
using DynRd.Statistics;

namespace DynRd.Pipeline.Tests.Architecture;

/// <param name="Path">From src/, without the projects' common prefix: Sql/Native/Api.cs.</param>
/// <param name="Text">Its content.</param>
internal sealed record SourceFile(string Path, string Text)
{
    public string Folder => Path[..Path.LastIndexOf('/')];
}

/// <summary>The product's source files and the assemblies built from them.</summary>
internal static class SourceTree
{
    public static Assembly[] Assemblies { get; } =
    [typeof(EstimateOptions).Assembly, typeof(DynRdExtensions).Assembly, typeof(Cli).Assembly];

    public static List<SourceFile> Files { get; } = ReadFiles();

    private static List<SourceFile> ReadFiles()
    {
        string root = TestFiles.InRepository("src");
        return
        [
            .. from path in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
            let relative = Path.GetRelativePath(root, path).Replace('\\', '/')
            where !Regex.IsMatch(relative, "/(bin|obj)/")
            select new SourceFile(relative["DynRd.".Length..], File.ReadAllText(path)),
        ];
    }
}
