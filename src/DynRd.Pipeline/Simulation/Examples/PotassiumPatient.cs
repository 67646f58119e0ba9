namespace DynRd.Pipeline.Simulation.Examples;

/// <summary>
/// Has one or two stays in hospital, where potassium is tested on most mornings. Below 4.0 mmol/L it is mostly
/// repleted, and tested again that evening. Part of the gain is lost each day.
/// </summary>
internal sealed class PotassiumPatient : IExamplePatient
{
    private const int Year = 2022;
    private const int YoungestAge = 20;
    private const int OldestAge = 88;
    private const int FewestDays = 3;
    private const int MostDays = 9;

    private const double ChanceOfSecondStay = 0.3;
    private const double ChanceOfTest = 0.8;
    private const double ChanceOfTestAfterDose = 0.95;
    private const double ChanceOfDoseBelowCutoff = 0.8;
    private const double ChanceOfDoseOtherwise = 0.03;

    // Potassium, in mmol/L.
    private const int CutoffInTenths = 40;
    private const double Tenths = 10;
    private const double UsualLevel = 3.9;
    private const double SpreadOfPatients = 0.3;
    private const double SpreadOfDays = 0.25;
    private const double RaisedByDose = 0.3;
    private const double ShareThatLasts = 0.5;

    private const int DaysBetweenAdmissions = 150;
    private const int HourOfAdmission = 2;
    private const int HourOfTest = 6;
    private const int HourOfDose = 9;
    private const int HourOfSecondTest = 16;
    private const int HourOfDischarge = 18;

    private static readonly Term Potassium = new(Vocabulary.Loinc, "2823-3", "Potassium");
    private static readonly Term Repletion = new(Vocabulary.RxNorm, "8591", "Potassium Chloride");

    private readonly int number;
    private readonly int age;
    private readonly bool isFemale;
    private readonly int stays;
    private readonly int dayOfAdmission;
    private readonly double level;
    private readonly Draws luck;

    public PotassiumPatient(long seed, int number)
    {
        var draws = new Draws(seed, number);
        this.number = number;
        age = draws.Between(YoungestAge, OldestAge);
        isFemale = draws.Chance(0.5);
        stays = draws.Chance(ChanceOfSecondStay) ? 2 : 1;
        dayOfAdmission = draws.Between(0, DaysBetweenAdmissions);
        level = UsualLevel + SpreadOfPatients * draws.Normal();
        luck = draws;
    }

    public List<ExamplePeriod> Live(int steps) => [.. Stays(steps).SelectMany(stay => stay)];

    public Chart Record()
    {
        var chart = new Chart(number, Year - age, isFemale) { LastDay = new DateOnly(Year, 12, 31) };
        DateTime firstDay = new DateTime(Year, 1, 1).AddDays(dayOfAdmission);
        foreach (List<ExamplePeriod> days in Stays(steps: 0))
        {
            DateTime discharge = firstDay.AddDays(days[^1].Number).AddHours(HourOfDischarge);
            ChartVisit stay = chart.AddStay(firstDay.AddHours(HourOfAdmission), discharge);
            foreach (ExamplePeriod day in days.Where(day => day.IsTested))
                RecordDay(chart, stay, firstDay.AddDays(day.Number), day);
            firstDay = firstDay.AddDays(DaysBetweenAdmissions);
        }

        return chart;
    }

    private static void RecordDay(Chart chart, ChartVisit stay, DateTime midnight, ExamplePeriod day)
    {
        ChartReading Reading(int hour, double value) =>
            new(stay, midnight.AddHours(hour), Potassium, Math.Round(value * Tenths) / Tenths, "mmol/L");

        chart.Readings.Add(Reading(HourOfTest, day.Value));
        if (!day.IsTreated)
            return;
        DateTime dose = midnight.AddHours(HourOfDose);
        chart.Drugs.Add(new ChartEntry(stay, dose, Repletion, End: dose));
        chart.Readings.Add(Reading(HourOfSecondTest, day.Value + RaisedByDose));
    }

    private IEnumerable<List<ExamplePeriod>> Stays(int steps)
    {
        Draws draws = luck;
        for (int stay = 0; stay < stays; stay++)
            yield return Stay(CutoffInTenths + steps, ref draws);
    }

    private List<ExamplePeriod> Stay(int cutoff, ref Draws draws)
    {
        var days = new List<ExamplePeriod>();
        int length = draws.Between(FewestDays, MostDays);
        bool isTested = true;
        double raised = 0;
        for (int day = 0; day < length; day++)
        {
            double value = level + raised + SpreadOfDays * draws.Normal();
            bool meetsRule = Math.Round(value * Tenths) < cutoff;
            bool isOrdered = draws.Chance(meetsRule ? ChanceOfDoseBelowCutoff : ChanceOfDoseOtherwise);
            bool isDosed = isTested && isOrdered;
            days.Add(new ExamplePeriod(day, value, isTested, isDosed, HasEvent: false));

            isTested = draws.Chance(isDosed ? ChanceOfTestAfterDose : ChanceOfTest);
            raised = ShareThatLasts * raised + (isDosed ? RaisedByDose : 0);
        }

        return days;
    }
}
