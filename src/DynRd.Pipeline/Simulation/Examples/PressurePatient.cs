namespace DynRd.Pipeline.Simulation.Examples;

/// <summary>
/// An older patient whose blood pressure is taken every spring. From 140 mmHg most start a drug, and stay on it for
/// years. It lowers the pressure, and with it the risk of a stroke, an admission or death.
/// </summary>
internal sealed class PressurePatient : IExamplePatient
{
    private const int FirstYear = 2011;
    private const int MostYears = 12;
    private const int YoungestAge = 60;
    private const int OldestAge = 75;

    private const double ChanceOfLeaving = 0.05;
    private const double ChanceOfDrugFromCutoff = 0.85;
    private const double ChanceOfDrugOtherwise = 0.02;
    private const double ChanceOfStayingOn = 0.9;
    private const double ShareOfDeaths = 0.1;
    private const double ShareOfStrokes = 0.3;

    // Systolic pressure, in mmHg.
    private const int Cutoff = 140;
    private const double UsualLevel = 135;
    private const double SpreadOfPatients = 9;
    private const double SpreadOfTests = 7;
    private const double LoweredByDrug = 20;

    // The yearly log odds of an event: at the cutoff and the youngest age, and for each mmHg and year above those.
    private const double LogOddsAtCutoff = -2;
    private const double LogOddsPerMmHg = 0.05;
    private const double LogOddsPerYear = 0.02;

    private const int DaysOfCheckUps = 120;
    private const int HourOfCheckUp = 9;
    private const int DaysOfRenewedSupply = 380;
    private const int DaysOfLastSupply = 180;
    private const int DaysToEvent = 200;
    private const int DaysInHospital = 4;

    private static readonly Term Systolic = new(Vocabulary.Loinc, "8480-6", "Systolic blood pressure");
    private static readonly Term Drug = new(Vocabulary.RxNorm, "197361", "amlodipine 5 MG Oral Tablet");
    private static readonly Term Stroke = new(Vocabulary.Snomed, "230690007", "Cerebrovascular accident");

    private readonly int number;
    private readonly int firstAge;
    private readonly bool isFemale;
    private readonly int dayOfCheckUp;
    private readonly double level;
    private readonly Event firstEvent;
    private readonly Draws luck;

    public PressurePatient(long seed, int number)
    {
        var draws = new Draws(seed, number);
        this.number = number;
        firstAge = draws.Between(YoungestAge, OldestAge);
        isFemale = draws.Chance(0.5);
        dayOfCheckUp = draws.Between(0, DaysOfCheckUps);
        level = UsualLevel + SpreadOfPatients * draws.Normal();
        firstEvent = KindOfEvent(draws.Uniform());
        luck = draws;
    }

    private enum Event
    {
        Stroke,
        Admission,
        Death,
    }

    public List<ExamplePeriod> Live(int steps) => [.. Years(steps).Select(year => year.Period)];

    public Chart Record()
    {
        List<Year> years = Years(steps: 0);
        var lastDay = new DateOnly(FirstYear + years[^1].Period.Number, 12, 31);
        var chart = new Chart(number, FirstYear - firstAge, isFemale) { LastDay = lastDay };
        foreach ((ExamplePeriod year, bool staysOn) in years)
        {
            DateTime time = CheckUpIn(year.Number);
            ChartVisit visit = chart.AddCheckUp(time);
            chart.Readings.Add(new ChartReading(visit, time, Systolic, Math.Round(year.Value), "mm[Hg]"));
            if (year.IsTreated)
            {
                DateTime end = time.AddDays(staysOn ? DaysOfRenewedSupply : DaysOfLastSupply);
                chart.Drugs.Add(new ChartEntry(visit, visit.End, Drug, end));
            }

            if (year.HasEvent)
                RecordEvent(chart, time.AddDays(DaysToEvent));
        }

        return chart;
    }

    private static Event KindOfEvent(double uniform) =>
        uniform switch
        {
            < ShareOfDeaths => Event.Death,
            < ShareOfDeaths + ShareOfStrokes => Event.Stroke,
            _ => Event.Admission,
        };

    private static double ChanceOfEvent(double pressure, int age)
    {
        double logOdds = LogOddsAtCutoff + LogOddsPerMmHg * (pressure - Cutoff) + LogOddsPerYear * (age - YoungestAge);
        return 1 / (1 + Math.Exp(-logOdds));
    }

    private List<Year> Years(int steps)
    {
        Draws draws = luck;
        var years = new List<Year>();
        bool isOnDrug = false;
        bool hadEvent = false;
        for (int year = 0; year < MostYears; year++)
        {
            double value = Pressure(isOnDrug) + SpreadOfTests * draws.Normal();
            bool meetsRule = Math.Round(value) >= Cutoff + steps;
            isOnDrug |= draws.Chance(meetsRule ? ChanceOfDrugFromCutoff : ChanceOfDrugOtherwise);
            bool hasEvent = draws.Uniform() < ChanceOfEvent(Pressure(isOnDrug), firstAge + year);
            var period = new ExamplePeriod(year, value, IsTested: true, isOnDrug, hasEvent && !hadEvent);

            bool isLast = (hasEvent && firstEvent == Event.Death) || draws.Chance(ChanceOfLeaving);
            hadEvent |= hasEvent;
            isOnDrug &= draws.Chance(ChanceOfStayingOn);
            years.Add(new Year(period, StaysOn: isOnDrug && !isLast));
            if (isLast)
                break;
        }

        return years;
    }

    private double Pressure(bool isOnDrug) => isOnDrug ? level - LoweredByDrug : level;

    private void RecordEvent(Chart chart, DateTime time)
    {
        if (firstEvent == Event.Stroke)
            chart.Diagnoses.Add(new ChartEntry(chart.AddCheckUp(time), time, Stroke));
        else if (firstEvent == Event.Admission)
            chart.AddStay(time, time.AddDays(DaysInHospital));
        else
            chart.Death = DateOnly.FromDateTime(time);
    }

    private DateTime CheckUpIn(int year) =>
        new DateTime(FirstYear + year, 1, 1).AddDays(dayOfCheckUp).AddHours(HourOfCheckUp);

    /// <summary>A year, and whether the drug is still being taken at the next check-up.</summary>
    private sealed record Year(ExamplePeriod Period, bool StaysOn);
}
