using System.Globalization;
using DynRd.Pipeline.Tests.Ingestion.Health;

namespace DynRd.Pipeline.Tests.Panels;

/// <summary>What a line of a <see cref="Chart"/> records.</summary>
internal enum Fact
{
    /// <summary>A running value.</summary>
    Z,

    /// <summary>A measured outcome.</summary>
    Y,
    Drug,
    Stroke,
    Cancer,
    Stay,
    Enrolled,
    Death,
    Born,
}

/// <summary>One record of a patient. A time at midnight is a date alone.</summary>
internal sealed record Entry(int Patient, Fact Fact, DateTime Time, DateTime? End = null, double Value = 0)
{
    public bool IsTimed => Time.TimeOfDay != TimeSpan.Zero;

    /// <summary>Reads "patient fact time [value or end]", as in "1 z 2020-03-01T08:00 3.5".</summary>
    public static Entry Parse(string line)
    {
        static DateTime When(string text) => DateTime.Parse(text, CultureInfo.InvariantCulture);

        string[] words = line.Split(' ');
        var entry = new Entry(
            int.Parse(words[0], CultureInfo.InvariantCulture),
            Enum.Parse<Fact>(words[1], true),
            When(words[2])
        );
        if (words is not [_, _, _, string last])
            return entry;
        return entry.Fact is Fact.Z or Fact.Y
            ? entry with
            {
                Value = double.Parse(last, CultureInfo.InvariantCulture),
            }
            : entry with
            {
                End = When(last),
            };
    }

    public bool IsBefore(Entry other) => IsTimed && other.IsTimed ? Time < other.Time : Time.Date < other.Time.Date;
}

/// <summary>Patients' records, loaded as an OMOP extract, and the panels that are made from them.</summary>
internal sealed class Chart : IDisposable
{
    /// <summary>In a panel's options, these words stand for the concepts of the facts.</summary>
    private static readonly Dictionary<string, string> Concepts = new()
    {
        [nameof(Fact.Z)] = "101",
        [nameof(Fact.Y)] = "102",
        [nameof(Fact.Drug)] = "201",
        [nameof(Fact.Stroke)] = "301",
        [nameof(Fact.Cancer)] = "302",
    };

    private readonly List<Entry> entries;

    public Chart(params string[] lines)
        : this(lines.SelectMany(line => line.Split("; ")).Select(Entry.Parse)) { }

    public Chart(IEnumerable<Entry> records)
    {
        entries = [.. records];
        Write(
            "measurement",
            "measurement_concept_id,measurement_date,measurement_datetime,value_as_number",
            each => $"{Concept(each)},{Times(each.Time)},{each.Value}",
            Fact.Z,
            Fact.Y
        );
        Write(
            "drug_exposure",
            "drug_concept_id,drug_exposure_start_date,drug_exposure_start_datetime,drug_exposure_end_date,"
                + "drug_exposure_end_datetime",
            each => $"{Concept(each)},{Times(each.Time)},{Times(each.End)}",
            Fact.Drug
        );
        Write(
            "condition_occurrence",
            "condition_concept_id,condition_start_date,condition_start_datetime",
            each => $"{Concept(each)},{Times(each.Time)}",
            Fact.Stroke,
            Fact.Cancer
        );
        Write(
            "visit_occurrence",
            "visit_concept_id,visit_start_date,visit_start_datetime,visit_end_date,visit_end_datetime",
            each => $"9201,{Times(each.Time)},{Times(each.End)}",
            Fact.Stay
        );
        Write(
            "observation_period",
            "observation_period_start_date,observation_period_end_date",
            each => $"{each.Time:yyyy-MM-dd},{each.End:yyyy-MM-dd}",
            Fact.Enrolled
        );
        Write("death", "death_date,death_datetime", each => $"{Times(each.Time)}", Fact.Death);
        Write(
            "person",
            "gender_concept_id,year_of_birth",
            each => $"{(each.Patient % 2 == 0 ? 8532 : 8507)},{each.Time.Year}",
            Fact.Born
        );
        Clinic.Load(Clinic.Folder.PathOf("omop")).Succeeded();
    }

    public Clinic Clinic { get; } = new();

    /// <summary>Makes the panel p of the running value Z. The options are separated by spaces.</summary>
    public ToolResult Panel(string options)
    {
        static string WithConcepts(string word) =>
            string.Join(',', word.Split(',').Select(item => Concepts.GetValueOrDefault(item, item)));

        string[] words = $"--running-code Z {options}".Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return Tool.Run(["panel", Clinic.Db, "p", .. words.Select(WithConcepts)]);
    }

    public string[] Rows(string columns = "*") => Clinic.Rows($"SELECT {columns} FROM p ORDER BY unit, period");

    public void Dispose() => Clinic.Dispose();

    private static string Concept(Entry entry) => Concepts[entry.Fact.ToString()];

    private static string Times(DateTime? time)
    {
        bool isTimed = time?.TimeOfDay > TimeSpan.Zero;
        return FormattableString.Invariant($"{time:yyyy-MM-dd},{(isTimed ? time : null):yyyy-MM-dd HH:mm:ss}");
    }

    /// <summary>A record's id is its place among the entries, from 0.</summary>
    private void Write(string table, string columns, Func<Entry, FormattableString> cells, params Fact[] facts)
    {
        string[] rows =
        [
            .. entries
                .Index()
                .Where(each => facts.Contains(each.Item.Fact))
                .Select(each => $"{each.Index},{each.Item.Patient},{FormattableString.Invariant(cells(each.Item))}\n"),
        ];
        string id = table == "person" ? "location_id" : $"{table}_id";
        if (rows.Length > 0)
            Clinic.Folder.Write($"omop/{table}.csv", $"{id},person_id,{columns}\n{string.Concat(rows)}");
    }
}
