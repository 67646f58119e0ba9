using static DynRd.Pipeline.Simulation.Glucose.Clock;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>One of a day's meals and snacks, whose time and size are normal.</summary>
/// <param name="Chance">The chance that it is served on a given day.</param>
/// <param name="Hour">Its usual time.</param>
/// <param name="MinutesSd">The standard deviation of its time.</param>
/// <param name="Earliest">The hour before which it is never served.</param>
/// <param name="Latest">The hour after which it is never served.</param>
/// <param name="Grams">Its usual carbohydrate.</param>
/// <param name="GramsSd">The standard deviation of its carbohydrate.</param>
internal sealed record Meal(
    double Chance,
    double Hour,
    double MinutesSd,
    int Earliest,
    int Latest,
    double Grams,
    double GramsSd
)
{
    /// <summary>The meals of simglucose's random scenario.</summary>
    public static IReadOnlyList<Meal> Daily { get; } =
    [
        new(Chance: 0.95, Hour: 7, MinutesSd: 60, Earliest: 5, Latest: 9, Grams: 45, GramsSd: 10),
        new(Chance: 0.3, Hour: 9.5, MinutesSd: 30, Earliest: 9, Latest: 10, Grams: 10, GramsSd: 5),
        new(Chance: 0.95, Hour: 12, MinutesSd: 60, Earliest: 10, Latest: 14, Grams: 70, GramsSd: 10),
        new(Chance: 0.3, Hour: 15, MinutesSd: 30, Earliest: 14, Latest: 16, Grams: 10, GramsSd: 5),
        new(Chance: 0.95, Hour: 18, MinutesSd: 60, Earliest: 16, Latest: 20, Grams: 80, GramsSd: 10),
        new(Chance: 0.3, Hour: 21.5, MinutesSd: 30, Earliest: 20, Latest: 23, Grams: 10, GramsSd: 5),
    ];

    /// <summary>Minutes after midnight.</summary>
    public int DrawMinute(ref Draws draws)
    {
        while (true)
        {
            double minute = MinutesPerHour * Hour + MinutesSd * draws.Normal();
            if (minute >= MinutesPerHour * Earliest && minute <= MinutesPerHour * Latest)
                return (int)Math.Round(minute);
        }
    }

    /// <summary>A whole number, never negative.</summary>
    public float DrawGrams(ref Draws draws) => (float)Math.Max(Math.Round(Grams + GramsSd * draws.Normal()), 0);
}
