using System.Text.Json;
using DynRd.Statistics;
using DynRd.Statistics.Panels;

namespace DynRd.Pipeline.Simulation.Clinic;

/// <summary>
/// Yearly records of a clinic, in which high blood sugar brings a drug that protects the kidneys. Patients differ in
/// level, miss visits and leave. A row holds its own year's eGFR, so the outcome of a decision is in the next row.
/// </summary>
/// <param name="Visits">What decides whether a patient comes.</param>
/// <param name="VisitsOnly">Whether a missed year has no row, in place of an empty one. The draws are the same.</param>
internal sealed record ClinicModel(Visits Visits = Visits.Informative, bool VisitsOnly = false) : ISimulator
{
    /// <summary>The drug shows in next year's eGFR.</summary>
    public const int UsualLead = 1;

    public int Periods => ClinicPatient.MostYears;

    public double Cutoff => ClinicPatient.Cutoff;

    public bool HasImperfectTakeUp => true;

    public IReadOnlyList<string> PatientTypes => [];

    public SampleColumns Columns { get; } =
        new()
        {
            Unit = "patient",
            Period = "year",
            Running = "hba1c",
            Treatment = "drug",
            Outcome = "egfr",
            Covariate = "age",
            TreatmentComesFirst = true,
        };

    public string Settings =>
        JsonSerializer.Serialize(
            new
            {
                Name = "clinic",
                Visits = Visits.Name(),
                VisitsOnly,
            }
        );

    public void Fill(long seed, int firstUnit, PanelBlock block, double[] running)
    {
        int[] periods = block.Period;
        double[] outcomes = block.Outcome;
        double[] treatments = block.Treatment;
        double[] ages = block.Covariates[0];
        int row = 0;
        for (int unit = 0; unit < block.Units; unit++)
        {
            var patient = new ClinicPatient(seed, firstUnit + unit, Visits);
            for (int period = 0; period <= patient.LastYear; period++)
            {
                ClinicYear year = patient.Live(Cutoff);
                if (VisitsOnly && !year.Came)
                    continue;
                periods[row] = period;
                running[row] = year.Came ? year.Hba1c : double.NaN;
                outcomes[row] = year.Came ? year.Egfr : double.NaN;
                treatments[row] = year.Drug;
                ages[row] = patient.Age;
                row++;
            }

            block.UnitStart[unit + 1] = row;
        }
    }
}
