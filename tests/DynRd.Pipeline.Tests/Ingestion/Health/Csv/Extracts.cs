namespace DynRd.Pipeline.Tests.Ingestion.Health.Csv;

/// <summary>Small made-up extracts. The tables in omop, mimic and synthea have all their specified columns.</summary>
internal static class Extracts
{
    public const string Patients =
        "SELECT patient, birth_year, sex, dead, death_time, death_timed FROM dynrd_patients ORDER BY patient";

    public const string Diagnoses =
        "SELECT patient, time, timed, stay, system, code, label FROM dynrd_diagnoses ORDER BY patient, time";

    public const string Stays = """
        SELECT patient, kind, stay, part_of, time, timed, end_time, end_timed FROM dynrd_stays ORDER BY patient, time
        """;

    public const string Treatments = """
        SELECT patient, code, kind, stage, time, end_time, end_timed, ongoing FROM treatments ORDER BY patient, time
        """;

    private const string Readings = """
        SELECT patient, time, timed, stay, system, code, codings, label, value, measure_unit, censored
        FROM readings ORDER BY patient, time
        """;

    private const string Ancestors = "SELECT descendant, ancestor, ancestor_code FROM dynrd_ancestors ORDER BY 1, 2";

    public static string PathOf(string name) => TestFiles.InRepository($"tests/Fixtures/extracts/{name}");

    /// <summary>The text of each file of an extract, by its path within it, without the ending.</summary>
    public static Dictionary<string, string> TablesOf(string name) =>
        Directory
            .GetFiles(PathOf(name), "*.csv", SearchOption.AllDirectories)
            .ToDictionary(path => Path.GetRelativePath(PathOf(name), path)[..^".csv".Length], File.ReadAllText);

    /// <summary>Copies an extract into the clinic's folder, and gives the path of the copy.</summary>
    public static string Copy(this Clinic clinic, string name)
    {
        foreach ((string table, string text) in TablesOf(name))
            clinic.Folder.Write($"{name}/{table}.csv", text);
        return clinic.Folder.PathOf(name);
    }

    /// <summary>All that the clinic's records say.</summary>
    public static string[] Records(this Clinic clinic) =>
        [.. new[] { Patients, Readings, Treatments, Diagnoses, Stays, Ancestors }.SelectMany(clinic.Rows)];

    /// <summary>The records of a file or folder, in a database of its own.</summary>
    public static string[] RecordsOf(string path)
    {
        using var clinic = new Clinic();
        clinic.Load(path).Succeeded();
        return clinic.Records();
    }

    /// <summary>The rows of a panel of one code by day.</summary>
    public static string[] DailyPanel(this Clinic clinic, string code, string columns, params string[] options)
    {
        string[] codes = ["--running-code", code, "--outcome-code", code];
        Tool.Run(["panel", clinic.Db, "days", .. codes, "--every", "day", .. options]).Succeeded();
        return clinic.Rows($"SELECT {columns} FROM days ORDER BY unit, period");
    }
}
