using System.Buffers;
using System.Numerics;
using static DynRd.Pipeline.Simulation.Glucose.Clock;
using Lanes = System.Numerics.Vector<float>;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// All that chance decides for one vector of patients: the start, meals and sensor error. None of it depends on the
/// cutoff, and a longer scenario begins with the shorter one.
/// </summary>
internal sealed class Scenario(int days) : IDisposable
{
    // The sensor has a stream of its own, so that its draws do not depend on how many days of meals came before.
    private const long StreamsPerUnit = 2;

    /// <summary>Standard normal draws that disturb the glucose states at the start.</summary>
    public GlucoseStates Start { get; private set; }

    /// <summary>Grams served, by minute from the start.</summary>
    public Lanes[] Served { get; } = ArrayPool<Lanes>.Shared.Rent(days * MinutesPerDay);

    /// <summary>The sensor's error in mg/dL at the start, and after each step.</summary>
    public Lanes[] Error { get; } = ArrayPool<Lanes>.Shared.Rent(SensorError.RoomFor(days * StepsPerDay));

    public int Periods => days * PeriodsPerDay;

    /// <summary>Draws the units from <paramref name="firstUnit"/> on, one in each lane.</summary>
    public void Draw(long seed, int firstUnit)
    {
        Span<Draws> patientStreams = stackalloc Draws[Lanes.Count];
        Span<Draws> sensorStreams = stackalloc Draws[Lanes.Count];
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            long stream = StreamsPerUnit * (firstUnit + lane);
            patientStreams[lane] = new Draws(seed, stream);
            sensorStreams[lane] = new Draws(seed, stream + 1);
        }

        Start = new GlucoseStates(Normals(patientStreams), Normals(patientStreams), Normals(patientStreams));
        Served.AsSpan(0, days * MinutesPerDay).Clear();
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            for (int day = 0; day < days; day++)
                DrawMeals(day, lane, ref patientStreams[lane]);
        }

        SensorError.Draw(sensorStreams, days * StepsPerDay, Error);
    }

    public void Dispose()
    {
        ArrayPool<Lanes>.Shared.Return(Served);
        ArrayPool<Lanes>.Shared.Return(Error);
    }

    private static Lanes Normals(Span<Draws> streams)
    {
        Span<float> normals = stackalloc float[Lanes.Count];
        for (int lane = 0; lane < normals.Length; lane++)
            normals[lane] = (float)streams[lane].Normal();
        return new Lanes(normals);
    }

    private void DrawMeals(int day, int lane, ref Draws draws)
    {
        int midnight = day * MinutesPerDay - StartHour * MinutesPerHour;
        foreach (Meal meal in Meal.Daily)
        {
            if (!draws.Chance(meal.Chance))
                continue;
            int minute = midnight + meal.DrawMinute(ref draws);
            float grams = Served[minute][lane] + meal.DrawGrams(ref draws);
            Served[minute] = Served[minute].WithElement(lane, grams);
        }
    }
}
