using System.CommandLine;
using System.Text.RegularExpressions;
using DynRd.Pipeline.Commands;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Notes;
using DynRd.Statistics;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace DynRd.Pipeline.Tests.Architecture;

/// <summary>Holds every message in the source to the rule that no host is given advice that it cannot follow.</summary>
public sealed class MessageTests
{
    private static readonly List<(TypeDefinition Type, Instruction Instruction)> Code = ReadCode();

    [Fact]
    public void Only_commands_spell_out_a_flag()
    {
        AssertNone(
            from each in Code
            where each.Instruction.Operand is string text && Regex.IsMatch(text, @"(?<![\w-])--[a-z]")
            where !each.Type.Namespace.StartsWith("DynRd.Pipeline.Commands", StringComparison.Ordinal)
            select $"{each.Type.FullName}: use Advice.Option in \"{each.Instruction.Operand}\""
        );
    }

    [Fact]
    public void No_message_is_flattened_to_one_hosts_words()
    {
        static bool Flattens(GenericInstanceMethod call) =>
            call.DeclaringType.Name is "DefaultInterpolatedStringHandler" or "String"
            && call.GenericArguments.Any(argument => argument.FullName == typeof(Message).FullName);

        AssertNone(
            from each in Code
            where each.Instruction.Operand is GenericInstanceMethod call && Flattens(call)
            select $"{each.Type.FullName} puts a Message into a string: keep it a Message, or call For(host)"
        );
    }

    [Fact]
    public void Only_the_catalogue_words_a_note()
    {
        static bool MakesNote(MethodReference call) =>
            call is { DeclaringType.Name: nameof(Note) or nameof(NoteKind), Name: ".ctor" or nameof(NoteKind.Saying) };
        string[] readersOfStoredNotes = ["StoredNote", "SummaryBlob"];
        string[] allowed =
        [
            nameof(Note),
            nameof(NoteKind),
            .. readersOfStoredNotes,
            .. NoteCatalogue.Sections.Select(section => section.Entries.Name),
        ];

        AssertNone(
            from each in Code
            where each.Instruction.Operand is MethodReference call && MakesNote(call)
            where !allowed.Contains(each.Type.Name)
            select $"{each.Type.FullName} makes a note outside the catalogue"
        );
    }

    [Fact]
    public void Every_option_that_a_message_names_exists()
    {
        static IEnumerable<string> Flags(Command command) =>
            command.Options.Select(option => option.Name).Concat(command.Subcommands.SelectMany(Flags));
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null, () => Stream.Null, false, default);
        string[] flags = [.. Flags(CommandList.Root(terminal, null))];
        string[] studyKeys =
        [
            "params",
            "files",
            "final_newline",
            "settle",
            "mode",
            "max_age",
            "max_shrink",
            "protect",
            "directory",
            "on_failure",
        ];
        (string File, string Key)[] named =
        [
            .. from file in SourceTree.Files
            from Match use in Regex.Matches(file.Text, @"\b(?:Option|Switch|Advice\.Flag)\(\s*""([a-z_]+)""")
            select (file.Path, use.Groups[1].Value),
        ];

        Assert.Contains(named, each => each.Key == "bandwidth");
        AssertNone(
            from each in named
            where !flags.Contains(Advice.FlagOf(each.Key)) && !studyKeys.Contains(each.Key)
            select $"{each.File} names the option {each.Key}"
        );
    }

    private static void AssertNone(IEnumerable<string> faults) =>
        Assert.True(!faults.Any(), string.Join('\n', faults.Distinct()));

    /// <summary>Every instruction, with the outermost type that holds it.</summary>
    private static List<(TypeDefinition, Instruction)> ReadCode()
    {
        static IEnumerable<MethodDefinition> Methods(TypeDefinition type) =>
            type.Methods.Where(method => method.HasBody).Concat(type.NestedTypes.SelectMany(Methods));

        return
        [
            .. from assembly in SourceTree.Assemblies
            from type in ModuleDefinition.ReadModule(assembly.Location).Types
            from method in Methods(type)
            from instruction in method.Body.Instructions
            select (type, instruction),
        ];
    }
}
