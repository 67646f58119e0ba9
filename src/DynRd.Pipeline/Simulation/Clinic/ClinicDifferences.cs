namespace DynRd.Pipeline.Simulation.Clinic;

/// <summary>Sums what patients gain when the cutoff falls by 1. An instance serves one thread.</summary>
/// <param name="gammas">The discount factors.</param>
/// <param name="lead">The years from a decision to its outcome.</param>
/// <param name="step">How far below and above the cutoff the two lives of a patient have theirs.</param>
internal sealed class ClinicDifferences(double[] gammas, int lead, double step)
{
    // One patient's slopes, by the year of the decision.
    private readonly double[] outcomes = new double[ClinicPatient.MostYears - lead];
    private readonly double[] treatments = new double[ClinicPatient.MostYears - lead];

    // Their sums over the patients, when the cutoff moves in year 0 alone.
    private readonly double[] firstYearOutcomes = new double[ClinicPatient.MostYears - lead];
    private readonly double[] firstYearTreatments = new double[ClinicPatient.MostYears - lead];

    /// <summary>For each discount factor, when the cutoff moves in every year.</summary>
    public SlopeSums[] Slopes { get; } = new SlopeSums[gammas.Length];

    public FirstPeriodJumps FirstYearJumps() => new(firstYearOutcomes, firstYearTreatments);

    public void Add(ClinicPatient patient)
    {
        FindSlopes(patient, laterStep: step);
        for (int index = 0; index < gammas.Length; index++)
        {
            double gamma = gammas[index];
            Slopes[index] += SlopeSums.Of(Discounting.Sum(outcomes, gamma), Discounting.Sum(treatments, gamma));
        }

        // A move in year 0 alone does nothing to a patient whose first decision it leaves as it was.
        if (treatments[0] == 0)
            return;
        FindSlopes(patient, laterStep: 0);
        AddFirstYear(outcomes, treatments);
    }

    public void Merge(ClinicDifferences other)
    {
        for (int index = 0; index < gammas.Length; index++)
            Slopes[index] += other.Slopes[index];
        AddFirstYear(other.firstYearOutcomes, other.firstYearTreatments);
    }

    private void AddFirstYear(double[] moreOutcomes, double[] moreTreatments)
    {
        for (int year = 0; year < moreOutcomes.Length; year++)
        {
            firstYearOutcomes[year] += moreOutcomes[year];
            firstYearTreatments[year] += moreTreatments[year];
        }
    }

    /// <summary>A decision counts only if the patient is still followed in the year of its outcome.</summary>
    private void FindSlopes(ClinicPatient patient, double laterStep)
    {
        Array.Clear(outcomes);
        Array.Clear(treatments);
        ClinicPatient underLowCutoff = patient;
        ClinicPatient underHighCutoff = patient;
        for (int year = 0; year <= patient.LastYear; year++)
        {
            double move = year == 0 ? step : laterStep;
            ClinicYear low = underLowCutoff.Live(ClinicPatient.Cutoff - move);
            ClinicYear high = underHighCutoff.Live(ClinicPatient.Cutoff + move);
            if (year >= lead)
                outcomes[year - lead] = (low.Egfr - high.Egfr) / (2 * step);
            if (year + lead <= patient.LastYear)
                treatments[year] = (low.Drug - high.Drug) / (2 * step);
        }
    }
}
