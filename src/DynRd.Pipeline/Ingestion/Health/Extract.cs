using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Pipeline.Ingestion.Folders;
using DynRd.Pipeline.Ingestion.Health.Records;
using DynRd.Pipeline.Storage;
using DynRd.Statistics;
using static DynRd.Statistics.Advice;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>The files of one load, sorted into data, dictionaries and the rest.</summary>
/// <param name="wanted">The format that the user named; with null, any is taken.</param>
/// <param name="options">The user's reading options.</param>
/// <param name="terminal">For standard input and cancellation.</param>
internal sealed class Extract(ExtractFormat? wanted, ReadOptions options, Terminal terminal) : IDisposable
{
    private const int PathsToName = 3;

    private readonly List<InputFile> opened = [];
    private readonly List<ExtractFile> dictionaries = [];
    private readonly Dictionary<string, ExtractFile[]> dictionariesByFolder = [];

    public ReadOptions Options => options;

    /// <summary>The files that hold records. Where they overlap, later ones win.</summary>
    public List<ExtractFile> Data { get; } = [];

    /// <summary>The files that were opened, and are no part of the extract.</summary>
    public List<InputFile> Unused { get; } = [];

    /// <summary>The names of the <see cref="Unused"/> files, and of those that were not even opened.</summary>
    public List<string> NotRead { get; } = [];

    public IEnumerable<ExtractFormat> Formats => Data.Select(file => file.Format).Distinct();

    /// <summary>Whether any file in or under these paths holds an extract's records. Pipes are not looked at.</summary>
    public static bool IsAt(IReadOnlyList<string> paths, string database, ReadOptions options, Terminal terminal)
    {
        foreach (FoundFile found in FoundFile.Under(paths, database))
        {
            if (!found.MayBeOpened || !Disk.HasContent(found.Path))
                continue;
            using var input = InputFile.Open(found.Path, terminal);
            if (found.Recognise(input, options) is { IsDictionary: false })
                return true;
        }

        return false;
    }

    /// <param name="paths">Files, folders or <c>-</c>.</param>
    /// <param name="database">The path of the database being filled, whose own files are passed over.</param>
    /// <exception cref="DynRdException">No file is of the format, or the files are of several.</exception>
    public void Open(IReadOnlyList<string> paths, string database)
    {
        foreach (FoundFile found in FoundFile.Under(paths, database).DistinctBy(file => Path.GetFullPath(file.Path)))
        {
            if (found.MayBeOpened)
                Add(found, isAlone: found.WasNamed && paths.Count == 1);
            else
                NotRead.Add(found.Path);
        }

        if (Data.Count == 0)
            throw NothingFound(paths);
        CheckFormats();
    }

    /// <summary>The dictionaries in a file's own folder, named or not; failing those, any that were named.</summary>
    public ExtractFile[] DictionariesFor(ExtractFile file)
    {
        if (file.Format.DictionaryNames.Count == 0)
            return [];
        string folder = Path.GetDirectoryName(file.Input.Path) ?? "";
        if (dictionariesByFolder.TryGetValue(folder, out ExtractFile[]? known))
            return known;

        ExtractFile[] beside = folder == "" ? [] : [.. DictionariesIn(folder, file.Format)];
        ExtractFile[] named = [.. dictionaries.Where(dictionary => dictionary.Format == file.Format)];
        dictionariesByFolder[folder] = beside.Length > 0 ? beside : named;
        return dictionariesByFolder[folder];
    }

    public void Dispose() => opened.ForEach(input => input.Dispose());

    private void Add(FoundFile found, bool isAlone)
    {
        InputFile input = OpenInput(found);
        ExtractFile? file = found.Recognise(input, options) ?? PresumeJson(found, input, isAlone);
        if (file is not null && wanted is not null && file.Format != wanted)
        {
            string actual = file.Format.Name;
            Message mismatch = $"{found.Path} looks like {actual}, not {wanted.Name}. Use {Option("as", actual)}.";
            if (isAlone)
                throw new DynRdException(mismatch);
            file = null;
        }

        if (file is null)
        {
            Unused.Add(input);
            NotRead.Add(input.Name);
        }
        else if (file.IsDictionary)
        {
            dictionaries.Add(file);
        }
        else
        {
            Data.Add(file);
        }
    }

    /// <summary>Where a JSON format was named, a damaged file of it must be reported, and not passed over.</summary>
    private ExtractFile? PresumeJson(FoundFile found, InputFile input, bool isAlone)
    {
        if (wanted?.Json is not { } json || !found.IsExpected)
            return null;
        bool isNdjson = found.Path.Contains(".ndjson", StringComparison.OrdinalIgnoreCase);
        return isAlone || isNdjson ? new ExtractFile(input, wanted, json.Read) : null;
    }

    private DynRdException NothingFound(IReadOnlyList<string> paths)
    {
        string named = string.Join(", ", paths.Take(PathsToName)) + (paths.Count > PathsToName ? " and the rest" : "");
        Message chooseOne = $"Name the format with {Option("as")}, or load a plain table with {Option("table")}.";
        Message advice = wanted is null ? chooseOne : wanted.Expected;
        return new DynRdException($"Found no {RecordKind.AnyKind} in {named}. {advice}");
    }

    private void CheckFormats()
    {
        if (Formats.All(format => format.IsDevice))
            return;
        if (options.Patient is not null)
        {
            throw new OptionsException(
                $"{Option("patient")} is for Dexcom and Libre exports, and these files name their own patients. Leave "
                    + $"it out."
            );
        }

        // Synthea, for one, writes the same patients in several formats side by side.
        if (Formats.Count() > 1)
        {
            string names = string.Join(", ", Formats.Select(format => format.Name));
            throw new DynRdException($"The files are of several formats: {names}. Choose one with {Option("as")}.");
        }
    }

    private IEnumerable<ExtractFile> DictionariesIn(string folder, ExtractFormat format)
    {
        foreach (string path in Folder.Files(folder))
        {
            ExtractFile? file = dictionaries.Find(dictionary => dictionary.Input.Path == path);
            var found = new FoundFile(path, WasNamed: false);
            bool isNamedLikeOne = format.DictionaryNames.Contains(FileVisit.Stem(path).ToLowerInvariant());
            if (file is null && isNamedLikeOne && found.MayBeOpened)
                file = found.Recognise(OpenInput(found), options);
            if (file is { IsDictionary: true } && file.Format == format)
                yield return file;
        }
    }

    private InputFile OpenInput(FoundFile found)
    {
        var input = InputFile.Open(found.Path, terminal);
        opened.Add(input);
        return input;
    }
}
