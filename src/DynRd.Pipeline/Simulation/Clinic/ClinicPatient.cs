namespace DynRd.Pipeline.Simulation.Clinic;

/// <summary>
/// One patient of the clinic model, year by year. The numbers in the equations are the model's definition, which
/// docs/simulation.md gives in the same terms. It is a mutable struct, and every year takes the same draws whatever
/// happens in it: so a copy is the same patient, with the same luck, under another decision.
/// </summary>
internal struct ClinicPatient
{
    /// <summary>Years 0 to 10.</summary>
    public const int MostYears = 11;

    /// <summary>The clinic's cutoff for HbA1c, in percent.</summary>
    public const double Cutoff = 6;

    /// <summary>The chance of the drug at a visit with a reading at or above the cutoff.</summary>
    public const double TakeUpAbove = 0.75;

    /// <summary>The chance of the drug at any other visit.</summary>
    public const double TakeUpBelow = 0.05;

    /// <summary>What the drug adds to next year's eGFR.</summary>
    public const double FirstGain = 2;

    private const int EarliestLastYear = 3;
    private const double ChanceOfLeaving = 0.08;
    private const double ChanceOfRandomVisit = 0.7;

    // The middle of the population. The equations measure from here.
    private const double TypicalSugar = 5.85;
    private const double TypicalAge = 60;
    private const double TypicalEgfr = 90;

    // Sugar above this harms the kidneys and brings patients in. It stays put when an oracle moves the cutoff.
    private const double HighSugar = 6;

    private readonly Visits visits;
    private readonly double usual;
    private readonly double level;
    private readonly double slope;
    private Draws draws;
    private int year;
    private double swing;
    private double lowered;
    private double gain;
    private bool comes = true;
    private ClinicYear lastVisit;

    public ClinicPatient(long seed, int unit, Visits visits)
    {
        this.visits = visits;
        draws = new Draws(seed, unit);
        usual = TypicalSugar + 0.3 * draws.Normal();
        Age = TypicalAge + 8 * draws.Normal();
        level = TypicalEgfr - 10 * (usual - TypicalSugar) - (Age - TypicalAge) + 13 * draws.Normal();
        slope = 1 + 0.5 * draws.Normal();
        swing = 0.2 * draws.Normal();
        LastYear = DrawLastYear(ref draws);
    }

    /// <summary>The age in year 0.</summary>
    public double Age { get; }

    /// <summary>The last year in which the patient is followed, which is at least 1.</summary>
    public int LastYear { get; }

    /// <summary>Passes one year, in which a reading at or above the given cutoff makes the drug likely.</summary>
    public ClinicYear Live(double cutoff)
    {
        double sugar = usual + 0.02 * year + swing - lowered;
        double hba1c = sugar + 0.12 * draws.Normal();
        double egfr = level - slope * year + gain + 4 * draws.Normal();
        bool wouldTakeDrug = draws.Uniform() < (hba1c >= cutoff ? TakeUpAbove : TakeUpBelow);
        double drug = comes && wouldTakeDrug ? 1 : 0;
        var lived = new ClinicYear(comes, hba1c, egfr, drug);
        if (comes)
            lastVisit = lived;

        swing = 0.6 * swing + 0.16 * draws.Normal();
        lowered = 0.7 * lowered + 0.15 * drug;
        gain = 0.85 * gain + FirstGain * drug - 0.5 * (sugar - HighSugar);
        comes = draws.Uniform() < ChanceOfComing(drug);
        year++;
        return lived;
    }

    /// <summary>The lesser of a uniform year and a geometric one.</summary>
    private static int DrawLastYear(ref Draws draws)
    {
        int endOfRecords = EarliestLastYear + (int)(draws.Uniform() * (MostYears - EarliestLastYear));
        int last = 1;
        while (last < endOfRecords && !draws.Chance(ChanceOfLeaving))
            last++;
        return last;
    }

    private readonly double ChanceOfComing(double drug)
    {
        if (visits != Visits.Informative)
            return visits == Visits.Random ? ChanceOfRandomVisit : 1;

        double logOdds = 0.5 + 1.2 * drug + 0.8 * (lastVisit.Hba1c - HighSugar) - 0.02 * (lastVisit.Egfr - TypicalEgfr);
        return 1 / (1 + Math.Exp(-logOdds));
    }
}
