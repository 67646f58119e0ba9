using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Ingestion.Files;
using DynRd.Statistics;

namespace DynRd.Pipeline.Ingestion.Health;

/// <summary>The files of one load, sorted into data, dictionaries and the rest.</summary>
internal sealed class Extract(ReadOptions options, Terminal terminal) : IDisposable
{
    private readonly List<ExtractFile> given = [];
    private readonly List<InputFile> opened = [];
    private readonly Dictionary<string, ExtractFile[]> dictionaries = [];

    /// <summary>The files that hold readings or treatments, in order.</summary>
    public IEnumerable<ExtractFile> Data => given.Where(file => file is { Format: not null, IsDictionary: false });

    public IEnumerable<InputFile> Unused => given.Where(file => file.Format is null).Select(file => file.Input);

    /// <summary>The names of the <see cref="Unused"/> files, and of those that were not even opened.</summary>
    public List<string> NotRead { get; } = [];

    /// <exception cref="DynRdException">No file is of the format, or none was named and the files are of several.</exception>
    public void Open(IReadOnlyList<string> paths, HealthFormat? format, string database)
    {
        foreach (FoundFile met in FoundFile.Under(paths, database).DistinctBy(met => Path.GetFullPath(met.Path)))
        {
            string path = met.Path;
            if (Recognise(met) is not { } file)
            {
                NotRead.Add(path);
                continue;
            }

            // A damaged NDJSON file must be reported, not passed over.
            if (
                file.Format is null
                && format == HealthFormat.Fhir
                && met.IsExpected
                && (paths is [var only] && only == path || path.Contains(".ndjson", StringComparison.OrdinalIgnoreCase))
            )
            {
                file = file with { Format = format };
            }

            given.Add(format is null || file.Format == format ? file : new(file.Input, null));
            if (given[^1].Format is null)
                NotRead.Add(file.Input.Name);
            if (
                paths is [_]
                && file.Format is { } other
                && format is not null
                && other != format
                && !Directory.Exists(paths[0])
            )
            {
                throw new DynRdException(
                    $"{path} looks like {other.Name()}, not {format.Value.Name()}. Use --as {other.Name()}."
                );
            }
        }

        HealthFormat[] found = [.. Data.Select(file => file.Format!.Value).Distinct()];
        if (found.Length == 0)
        {
            throw new DynRdException(
                $"Found no readings or treatments in {string.Join(", ", paths.Take(3))}"
                    + $"{(paths.Count > 3 ? " and the rest" : "")}. {Expected(format)}"
            );
        }

        if (options.Patient is not null && !Array.TrueForAll(found, IsDevice))
        {
            throw new OptionsException(
                "--patient is for Dexcom and Libre exports, and these files name their own patients. Leave it out."
            );
        }

        // Synthea, for one, writes the same patients in several formats side by side.
        if (found.Length > 1 && !Array.TrueForAll(found, IsDevice))
        {
            throw new DynRdException(
                $"The files are of several formats: {string.Join(", ", found.Select(kind => kind.Name()))}. Choose one with --as."
            );
        }
    }

    /// <summary>The dictionaries in a file's own folder, named or not; failing those, any that were named.</summary>
    public ExtractFile[] DictionariesFor(ExtractFile file)
    {
        if (file.Format is not (HealthFormat.Omop or HealthFormat.Mimic))
            return [];
        string folder = Path.GetDirectoryName(file.Input.Path) ?? "";
        if (dictionaries.TryGetValue(folder, out ExtractFile[]? known))
            return known;

        ExtractFile[] named = [.. given.Where(other => other.IsDictionary && other.Format == file.Format)];
        IEnumerable<string> beside = folder == "" ? [] : Directory.EnumerateFiles(folder);
        ExtractFile[] own =
        [
            .. beside
                .Order(StringComparer.Ordinal)
                .Select(path =>
                    Array.Find(named, other => other.Input.Path == path)
                    ?? (
                        ExtractFile.Stem(path).ToLowerInvariant() is "concept" or "d_labitems" or "d_items"
                            ? Recognise(new(path, false))
                            : null
                    )
                )
                .OfType<ExtractFile>()
                .Where(other => other.IsDictionary && other.Format == file.Format),
        ];
        return dictionaries[folder] = own.Length > 0 ? own : named;
    }

    public void Dispose() => opened.ForEach(input => input.Dispose());

    private static string Expected(HealthFormat? format) =>
        format switch
        {
            HealthFormat.Fhir => "FHIR is read from NDJSON or JSON files of resources or bundles.",
            HealthFormat.Omop =>
                "OMOP is read from MEASUREMENT, OBSERVATION, DRUG_EXPOSURE and PROCEDURE_OCCURRENCE, with their headers.",
            HealthFormat.Synthea =>
                "Synthea is read from observations, medications, procedures and immunizations, with their headers.",
            HealthFormat.Mimic => "MIMIC-IV is read from labevents, chartevents and prescriptions, with their headers.",
            HealthFormat.Dexcom => "A Clarity export has the columns Timestamp, Event Type and Glucose Value.",
            HealthFormat.Libre => "A LibreView export has the columns Device Timestamp and Historic Glucose.",
            _ => "Name the format with --as, or load a plain table with --table.",
        };

    private static bool IsDevice(HealthFormat format) => format is HealthFormat.Dexcom or HealthFormat.Libre;

    private ExtractFile? Recognise(FoundFile file)
    {
        if (!file.MayBeRead)
            return null;
        opened.Add(InputFile.Open(file.Path, terminal));
        return file.Recognise(opened[^1], options);
    }
}
