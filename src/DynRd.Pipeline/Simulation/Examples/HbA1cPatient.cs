namespace DynRd.Pipeline.Simulation.Examples;

/// <summary>
/// Has HbA1c tested in most springs until 2022. From 6.0%, or 42 mmol/mol, most adults without diabetes attend a
/// prevention programme. That lowers HbA1c from the next year on, and with it the risk of diabetes.
/// </summary>
internal sealed class HbA1cPatient : IExamplePatient
{
    private const int EarliestEntry = 2009;
    private const int LatestEntry = 2012;
    private const int LastYear = 2022;
    private const int YoungestAge = 14;
    private const int OldestAge = 75;
    private const int AdultAge = 18;
    private const int MiddleAge = 45;

    private const double ChanceOfMmolPerMol = 0.4;
    private const double ChanceOfEarlierDiabetes = 0.04;
    private const double ChanceOfTest = 0.75;
    private const double ChanceOfTestAfterProgramme = 0.92;
    private const double ChanceOfProgrammeFromCutoff = 0.85;
    private const double ChanceOfProgrammeOtherwise = 0.03;

    // HbA1c, in per cent.
    private const double Cutoff = 6.0;
    private const double UsualLevel = 6.0;
    private const double RisePerYearOfAge = 0.004;
    private const double HigherInMen = 0.05;
    private const double SpreadOfPatients = 0.3;
    private const double SpreadOfYears = 0.2;
    private const double SpreadOfTests = 0.15;
    private const double LoweredByProgramme = 0.4;
    private const double ShareThatLasts = 0.7;

    // The yearly log odds of a diagnosis, at the cutoff and for each point above it.
    private const double LogOddsAtCutoff = -2;
    private const double LogOddsPerPoint = 2;

    // The NGSP-IFCC master equation.
    private const double PercentPerMmol = 0.09148;
    private const double PercentAtZero = 2.152;
    private const int TenthsInPercent = 10;

    private const int DaysOfCheckUps = 150;
    private const int HourOfCheckUp = 9;
    private const int DaysToProgramme = 21;
    private const int DaysToDiagnosis = 180;

    private static readonly Term HbA1c = new(Vocabulary.Loinc, "4548-4", "Hemoglobin A1c");
    private static readonly Term Programme = new(Vocabulary.Snomed, "1025321000000109", "Diabetes prevention referral");
    private static readonly Term Diabetes = new(Vocabulary.Icd10, "E11.9", "Type 2 diabetes mellitus");

    private readonly int number;
    private readonly int firstYear;
    private readonly int firstAge;
    private readonly bool isFemale;
    private readonly bool usesMmol;
    private readonly bool hadDiabetes;
    private readonly int dayOfCheckUp;
    private readonly double level;
    private readonly Draws luck;

    public HbA1cPatient(long seed, int number)
    {
        var draws = new Draws(seed, number);
        this.number = number;
        firstYear = draws.Between(EarliestEntry, LatestEntry);
        firstAge = draws.Between(YoungestAge, OldestAge);
        isFemale = draws.Chance(0.5);
        usesMmol = draws.Chance(ChanceOfMmolPerMol);
        hadDiabetes = draws.Chance(ChanceOfEarlierDiabetes);
        dayOfCheckUp = draws.Between(0, DaysOfCheckUps);
        double expected = UsualLevel + RisePerYearOfAge * (firstAge - MiddleAge) + (isFemale ? 0 : HigherInMen);
        level = expected + SpreadOfPatients * draws.Normal();
        luck = draws;
    }

    public List<ExamplePeriod> Live(int steps)
    {
        Draws draws = luck;
        var years = new List<ExamplePeriod>();
        int cutoff = Digits(Cutoff) + steps;
        bool hasDiabetes = hadDiabetes;
        bool isTested = true;
        double lowered = 0;
        for (int year = 0; firstYear + year <= LastYear; year++)
        {
            double sugar = level + RisePerYearOfAge * year - lowered + SpreadOfYears * draws.Normal();
            double value = sugar + SpreadOfTests * draws.Normal();
            bool meetsRule = Digits(value) >= cutoff;
            bool isWilling = draws.Chance(meetsRule ? ChanceOfProgrammeFromCutoff : ChanceOfProgrammeOtherwise);
            bool attends = isWilling && isTested && !hasDiabetes && firstAge + year >= AdultAge;
            bool fallsIll = draws.Uniform() < ChanceOfDiabetes(sugar);
            years.Add(new ExamplePeriod(year, value, isTested, attends, HasEvent: fallsIll && !hasDiabetes));

            hasDiabetes |= fallsIll;
            isTested = draws.Chance(attends ? ChanceOfTestAfterProgramme : ChanceOfTest);
            lowered = ShareThatLasts * lowered + (attends ? LoweredByProgramme : 0);
        }

        return years;
    }

    public Chart Record()
    {
        var chart = new Chart(number, firstYear - firstAge, isFemale) { LastDay = new DateOnly(LastYear, 12, 31) };
        if (hadDiabetes)
            Diagnose(chart, CheckUpIn(year: -1));
        foreach (ExamplePeriod year in Live(steps: 0))
        {
            DateTime time = CheckUpIn(year.Number);
            if (year.IsTested)
                RecordTest(chart, time, year);
            if (year.HasEvent)
                Diagnose(chart, time.AddDays(DaysToDiagnosis));
        }

        return chart;
    }

    private static double ChanceOfDiabetes(double sugar) =>
        1 / (1 + Math.Exp(-LogOddsAtCutoff - LogOddsPerPoint * (sugar - Cutoff)));

    private static void Diagnose(Chart chart, DateTime time) =>
        chart.Diagnoses.Add(new ChartEntry(chart.AddCheckUp(time), time, Diabetes));

    private void RecordTest(Chart chart, DateTime time, ExamplePeriod year)
    {
        ChartVisit visit = chart.AddCheckUp(time);
        chart.Readings.Add(Reading(visit, year.Value));
        if (year.IsTreated)
            chart.Procedures.Add(new ChartEntry(visit, time.AddDays(DaysToProgramme), Programme));
    }

    /// <summary>The result as it is reported: in mmol/mol, or in tenths of a per cent.</summary>
    private int Digits(double percent) =>
        (int)Math.Round(usesMmol ? (percent - PercentAtZero) / PercentPerMmol : percent * TenthsInPercent);

    private ChartReading Reading(ChartVisit visit, double percent) =>
        usesMmol
            ? new ChartReading(visit, visit.Start, HbA1c, Digits(percent), "mmol/mol")
            : new ChartReading(visit, visit.Start, HbA1c, (double)Digits(percent) / TenthsInPercent, "%");

    private DateTime CheckUpIn(int year) =>
        new DateTime(firstYear + year, 1, 1).AddDays(dayOfCheckUp).AddHours(HourOfCheckUp);
}
