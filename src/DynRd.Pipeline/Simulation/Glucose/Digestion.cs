using System.Numerics;
using System.Runtime.CompilerServices;
using static DynRd.Pipeline.Simulation.Glucose.LaneMath;
using Lanes = System.Numerics.Vector<float>;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// The three states of the UVA/Padova model that take a meal from the plate to the plasma. The stomach's emptying turns
/// sharply, so they are stepped by the fourth-order Runge-Kutta method.
/// </summary>
internal sealed class Digestion(PatientLanes patients)
{
    // simglucose's speed of eating.
    private const float GramsEatenPerMinute = 5;
    private const float MilligramsPerGram = 1000;

    // The 5/2 in kgut's formula.
    private const double Steepness = 2.5;

    private readonly Lanes kmax = patients.Each(patient => patient.Kmax);
    private readonly Lanes kmin = patients.Each(patient => patient.Kmin);
    private readonly Lanes kabs = patients.Each(patient => patient.Kabs);
    private readonly Lanes b = patients.Each(patient => patient.B);
    private readonly Lanes d = patients.Each(patient => patient.D);
    private readonly Lanes steepnessAtB = patients.Each(patient => Steepness / (1 - patient.B));
    private readonly Lanes steepnessAtD = patients.Each(patient => Steepness / patient.D);
    private readonly Lanes appearancePerGut = patients.Each(patient => patient.F * patient.Kabs / patient.Weight);

    private Food food;
    private Lanes gramsOnPlate;
    private Lanes isEating;

    // M, in mg: what the stomach held when the latest meal began, plus what has been eaten of that meal.
    private Lanes mealSize;

    /// <summary>Ra = f·kabs·Q/BW, the rate at which glucose from the gut appears in the plasma.</summary>
    public Lanes Appearance => appearancePerGut * food.Gut;

    // For each stage of the Runge-Kutta method: its weight, and how far into the step the next stage looks.
    private static ReadOnlySpan<float> StageWeights => [1f / 6, 1f / 3, 1f / 3, 1f / 6];

    private static ReadOnlySpan<float> StageAdvances => [0.5f, 0.5f, 1, 0];

    /// <summary>Empties the plate, the stomach and the gut.</summary>
    public void Restart()
    {
        food = default;
        gramsOnPlate = Lanes.Zero;
        isEating = Lanes.Zero;
        mealSize = Lanes.Zero;
    }

    /// <summary>Steps through a minute, and gives the mean of <see cref="Appearance"/> over it.</summary>
    /// <param name="served">Grams of carbohydrate put on the plate as the minute starts.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes LiveMinute(Lanes served)
    {
        Lanes eaten = Eat(served);

        // A minute of eating takes two half steps. Other lanes take one whole step, and then one of no length.
        Lanes secondStep = isEating & new Lanes(0.5f);
        Lanes meanGut = Lanes.Zero;
        Step(Lanes.One - secondStep, eaten, ref meanGut);
        if (secondStep != Lanes.Zero)
            Step(secondStep, eaten, ref meanGut);
        return appearancePerGut * meanGut;
    }

    /// <summary>Takes a minute's food from the plate, and gives it in mg.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Eat(Lanes served)
    {
        Lanes available = gramsOnPlate + served;
        Lanes grams = Vector.MinNative(available, new Lanes(GramsEatenPerMinute));
        gramsOnPlate = available - grams;

        Lanes wasEating = isEating;
        isEating = IsPositive(grams);
        Lanes startsMeal = Vector.AndNot(isEating, wasEating);
        Lanes eaten = MilligramsPerGram * grams;
        mealSize = Vector.ConditionalSelect(startsMeal, food.Solid + food.Liquid, mealSize) + eaten;
        return eaten;
    }

    /// <summary>One Runge-Kutta step, which also adds the step's integral of Q to <paramref name="meanGut"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(Lanes minutes, Lanes eaten, ref Lanes meanGut)
    {
        // Before the first meal M is 0, but the stomach is empty, so any finite emptying rate will do.
        Lanes perMeal = Lanes.One / Vector.MaxNative(mealSize, Lanes.One);
        Food probe = food;
        Food end = food;
        for (int stage = 0; stage < StageWeights.Length; stage++)
        {
            Food rates = Rates(probe, eaten, perMeal);
            Lanes weight = StageWeights[stage] * minutes;
            meanGut += weight * probe.Gut;
            end = end.After(weight, rates);
            probe = food.After(StageAdvances[stage] * minutes, rates);
        }

        food = end;
    }

    /// <summary>S₁′ = e − kmax·S₁, S₂′ = kmax·S₁ − kgut·S₂ and Q′ = kgut·S₂ − kabs·Q, with e the food eaten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Food Rates(Food at, Lanes eaten, Lanes perMeal)
    {
        Lanes ground = kmax * at.Solid;
        Lanes emptied = EmptyingRate((at.Solid + at.Liquid) * perMeal) * at.Liquid;
        return new Food(Solid: eaten - ground, Liquid: ground - emptied, Gut: emptied - kabs * at.Gut);
    }

    /// <summary>
    /// kgut = kmax + (kmax − kmin)/2 · (tanh(5/2 · (s − b)/(1 − b)) − tanh(5/2 · (s − d)/d)), where s = (S₁ + S₂)/M is
    /// the share of the meal that is still in the stomach.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes EmptyingRate(Lanes share)
    {
        Lanes slowing = Tanh(steepnessAtB * (share - b)) - Tanh(steepnessAtD * (share - d));
        return kmax + 0.5f * (kmax - kmin) * slowing;
    }

    /// <summary>Carbohydrate in mg, or its rate of change.</summary>
    /// <param name="Solid">S₁, in the stomach and not yet ground.</param>
    /// <param name="Liquid">S₂, in the stomach and ground.</param>
    /// <param name="Gut">Q, in the gut.</param>
    private readonly record struct Food(Lanes Solid, Lanes Liquid, Lanes Gut)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Food After(Lanes minutes, Food rates) =>
            new(Solid + minutes * rates.Solid, Liquid + minutes * rates.Liquid, Gut + minutes * rates.Gut);
    }
}
