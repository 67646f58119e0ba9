using DynRd.Pipeline.Simulation;

namespace DynRd.Pipeline.Tests.Ingestion.Health;

/// <summary>How a laboratory reports glucose. One of its units is <paramref name="MgDl"/> mg/dL.</summary>
internal sealed record Laboratory(string Unit, double MgDl, int Decimals, int Concept)
{
    public double Write(double mgDl) => Math.Round(mgDl / MgDl, Decimals);

    public double? InMgDl(double? written) => written is { } value ? Math.Round(value * MgDl, 6) : null;
}

/// <summary>A year in which a patient is followed.</summary>
/// <param name="Number">From 0.</param>
/// <param name="Came">Whether there was a check-up, without which nothing is recorded.</param>
/// <param name="Written">Glucose in the laboratory's unit; null if it was not tested.</param>
/// <param name="Kidney">The eGFR, whether or not it was seen.</param>
/// <param name="Treated">Whether the drug was prescribed.</param>
internal sealed record PatientYear(int Number, bool Came, double? Written, double Kidney, bool Treated);

/// <summary>The model behind data/extract, whose README describes it.</summary>
internal sealed class SimulatedPatient(int number, long seed)
{
    public const double Cutoff = 110;

    private const int MostYears = 10;
    private const double ChanceOfLeaving = 0.08;
    private const double ChanceOfComing = 0.65;
    private const double ChanceOfComingIfTreated = 0.9;
    private const double ChanceOfTest = 0.97;
    private const double ChanceOfDrugFromCutoff = 0.9;
    private const double ChanceOfDrugOtherwise = 0.02;

    private const double UsualGlucose = 104;
    private const double Persistence = 0.85;
    private const double GlucoseLoweredByDrug = 4;
    private const double KidneyLostPerMgDl = 0.5;

    private static readonly Laboratory[] Laboratories =
    [
        new("mg/dL", 1, 1, 8840),
        new("mg/dL", 1, 1, 8840),
        new("mg/dL", 1, 1, 8840),
        new("mmol/L", 18.016, 2, 8753),
        new("g/L", 100, 3, 8636),
    ];

    public Laboratory Laboratory => Laboratories[number % Laboratories.Length];

    /// <summary>Every year makes the same draws at any cutoff, so that two cutoffs can be compared.</summary>
    public IEnumerable<PatientYear> Years(double cutoff = Cutoff)
    {
        var draws = new Draws(seed, number);
        double glucose = UsualGlucose + 8 * draws.Normal();
        double level = 90 + 12 * draws.Normal();
        double yearlyLoss = 1 + 0.5 * draws.Normal();
        bool came = true;
        for (int year = 0; year < MostYears; year++)
        {
            bool tested = draws.Chance(ChanceOfTest);
            double? written = came && tested ? Laboratory.Write(glucose) : null;
            bool meetsRule = Laboratory.InMgDl(written) >= cutoff;
            bool prescribes = draws.Chance(meetsRule ? ChanceOfDrugFromCutoff : ChanceOfDrugOtherwise);
            bool treated = came && prescribes;
            double excess = glucose - UsualGlucose;
            double kidney = level - yearlyLoss * year - KidneyLostPerMgDl * excess + 2 * draws.Normal();
            yield return new PatientYear(year, came, written, Math.Round(kidney, 1), treated);

            if (draws.Chance(ChanceOfLeaving))
                yield break;
            came = draws.Chance(treated ? ChanceOfComingIfTreated : ChanceOfComing);
            glucose = UsualGlucose + Persistence * excess - (treated ? GlucoseLoweredByDrug : 0) + 3.5 * draws.Normal();
        }
    }
}
