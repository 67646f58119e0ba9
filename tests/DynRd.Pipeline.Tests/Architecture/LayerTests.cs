using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace DynRd.Pipeline.Tests.Architecture;

/// <summary>The folders can be read in an order, because none uses a later one.</summary>
public sealed class LayerTests
{
    private static readonly List<Use> Uses = FindUses();

    [Fact]
    public void No_two_folders_use_each_other()
    {
        ILookup<(string From, string To), Use> byPair = Uses.ToLookup(use => (use.From, use.To));

        string[] mutual =
        [
            .. from pair in byPair
            where byPair.Contains((pair.Key.To, pair.Key.From))
            orderby pair.Key
            select $"{pair.Key.From} uses {pair.Key.To}: {string.Join(", ", pair.Select(use => use.Types).Take(8))}",
        ];

        Assert.Contains(Uses, use => use is { From: "Sql/Functions", To: "Sql/Native" });
        Assert.True(mutual.Length == 0, string.Join('\n', mutual));
    }

    [Fact]
    public void The_manual_lists_every_folder_after_those_that_it_uses()
    {
        string page = File.ReadAllText(TestFiles.InRepository("docs/architecture.md"));
        List<string> order =
        [
            .. Regex
                .Matches(page, @"^\| `((?:Statistics|Sql|Pipeline)[\w/]*)` \|", RegexOptions.Multiline)
                .Select(row => row.Groups[1].Value),
        ];

        Assert.Equal(SourceTree.Files.Select(file => file.Folder).Distinct().Order(), order.Order());
        Assert.DoesNotContain(Uses, use => order.IndexOf(use.From) < order.IndexOf(use.To));
    }

    [Fact]
    public void Only_the_native_wrapper_is_unsafe()
    {
        IEnumerable<SourceFile> files = SourceTree.Files.Where(file =>
            Regex.IsMatch(file.Text, @"^[^/\n]*\bunsafe\b", RegexOptions.Multiline)
        );

        Assert.Equal(["Sql/Native"], files.Select(file => file.Folder).Distinct());
    }

    private static List<Use> FindUses()
    {
        Dictionary<string, string> folderOf = FoldersOfTypes();

        // ArchUnitNET may name a type parameter after any class that passes its own to it, so it has no folder.
        string? Folder(IType type) =>
            type.IsGenericParameter ? null : folderOf.GetValueOrDefault(Regex.Match(type.FullName, @"^[\w.]+").Value);

        IEnumerable<Use> uses =
            from type in new ArchLoader().LoadAssemblies(SourceTree.Assemblies).Build().Types
            from dependency in type.Dependencies
            from target in dependency.TargetGenericArguments.Select(each => each.Type).Append(dependency.Target)
            where Folder(type) is not null && Folder(target) is not null && Folder(type) != Folder(target)
            select new Use(Folder(type)!, Folder(target)!, $"{type.Name} -> {target.Name}");
        return [.. uses.Distinct()];
    }

    /// <summary>
    /// By full name. Public types keep their released namespace whatever their folder, so it is read from the source.
    /// </summary>
    private static Dictionary<string, string> FoldersOfTypes()
    {
        const string Declaration =
            @"^(?:public|internal)[a-z ]* (?:(?:class|record|struct|interface|enum) (\w+)|delegate \S+ (\w+))";
        var folders = new Dictionary<string, string>();
        foreach (SourceFile file in SourceTree.Files)
        {
            string space = Regex.Match(file.Text, @"^namespace ([\w.]+);", RegexOptions.Multiline).Groups[1].Value;
            foreach (Match type in Regex.Matches(file.Text, Declaration, RegexOptions.Multiline))
                folders[$"{space}.{type.Groups[1]}{type.Groups[2]}"] = file.Folder;
        }

        return folders;
    }

    private sealed record Use(string From, string To, string Types);
}
