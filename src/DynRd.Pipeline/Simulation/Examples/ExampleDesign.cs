namespace DynRd.Pipeline.Simulation.Examples;

/// <summary>A typical design of a threshold study, and the simulated extract that goes with it.</summary>
/// <param name="Name">As users spell it.</param>
/// <param name="Patients">Few enough to run in seconds.</param>
/// <param name="Patient">Makes a patient from a seed and their number.</param>
/// <param name="Format">Turns charts into the files of an extract.</param>
internal sealed record ExampleDesign(
    string Name,
    int Patients,
    Func<long, int, IExamplePatient> Patient,
    Func<IEnumerable<Chart>, ChartFile[]> Format
)
{
    public static IReadOnlyList<ExampleDesign> All { get; } =
    [
        new("hba1c", Patients: 6_000, (seed, number) => new HbA1cPatient(seed, number), FhirCharts.Files),
        new("pressure", Patients: 6_000, (seed, number) => new PressurePatient(seed, number), OmopCharts.Files),
        new("potassium", Patients: 3_000, (seed, number) => new PotassiumPatient(seed, number), SyntheaCharts.Files),
    ];

    public static IEnumerable<string> Names => All.Select(design => design.Name);

    public long Seed { get; init; } = 1;

    public static ExampleDesign? Find(string name) =>
        All.FirstOrDefault(design => design.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase));

    /// <summary>A larger sample begins with the patients of a smaller one.</summary>
    public IEnumerable<IExamplePatient> Sample() =>
        Enumerable.Range(1, Patients).Select(number => Patient(Seed, number));

    /// <summary>Each file simulates the patients again as it is written, so none are held in memory.</summary>
    public IEnumerable<ChartFile> Extract() =>
        Format(Sample().Select(patient => patient.Record())).Where(file => file.HasRecords);
}
