using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<float>;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// The 13 equations of the UVA/Padova model (Dalla Man and others, 2007 and 2014), for one patient in each lane of a vector.
/// Lanes never mix, so a patient's path does not depend on the vector's width.
/// </summary>
internal sealed class Bodies
{
    /// <summary>The fastest rate per minute that one-minute steps follow stably.</summary>
    public const double FastestRate = 2;

    private const float GramsEatenPerMinute = 5;
    private const int StepsWhileEating = 2;

    private readonly Lanes kmax,
        kmin,
        kabs,
        b,
        d,
        steepB,
        steepD,
        appearance,
        kp1,
        kp2,
        kp3,
        fsnc,
        ke1,
        ke2,
        k1,
        k2,
        vm0,
        vmx,
        km0,
        ksc,
        perVg;
    private readonly Lanes m1,
        m2,
        m24,
        m130,
        ka1,
        ka2,
        kd,
        ki,
        p2u,
        ib,
        perVi,
        basal,
        perUnit;
    private readonly Three restingGlucose,
        restingInsulin,
        restingEffect;
    private readonly Lanes restingLiver;

    // Stomach solid, stomach liquid, gut. Plasma, tissue, sensed. Skin 1, skin 2, plasma. Action, delayed 1, delayed 2.
    private Three food,
        glucose,
        insulin,
        effect;
    private Lanes liver;
    private Lanes onPlate,
        wasEating,
        mealSize;

    public Bodies(Func<int, Patient> inLane)
    {
        Lanes Each(Func<Patient, double> value) => Across(lane => value(inLane(lane)));
        (kmax, kmin, kabs, b, d) = (
            Each(p => p.Kmax),
            Each(p => p.Kmin),
            Each(p => p.Kabs),
            Each(p => p.B),
            Each(p => p.D)
        );
        (steepB, steepD, appearance) = (
            Each(p => 2.5 / (1 - p.B)),
            Each(p => 2.5 / p.D),
            Each(p => p.F * p.Kabs / p.Weight)
        );
        (kp1, kp2, kp3, fsnc) = (Each(p => p.Kp1), Each(p => p.Kp2), Each(p => p.Kp3), Each(p => p.Fsnc));
        (ke1, ke2, k1, k2) = (Each(p => p.Ke1), Each(p => p.Ke2), Each(p => p.K1), Each(p => p.K2));
        (vm0, vmx, km0, ksc, perVg) = (
            Each(p => p.Vm0),
            Each(p => p.Vmx),
            Each(p => p.Km0),
            Each(p => p.Ksc),
            Each(p => 1 / p.Vg)
        );
        (m1, m2, m24, m130) = (Each(p => p.M1), Each(p => p.M2), Each(p => p.M2 + p.M4), Each(p => p.M1 + p.M30));
        (ka1, ka2, kd, ki, p2u) = (
            Each(p => p.Ka1),
            Each(p => p.Ka2),
            Each(p => p.Kd),
            Each(p => p.Ki),
            Each(p => p.P2u)
        );
        (ib, perVi, basal, perUnit) = (
            Each(p => p.Ib),
            Each(p => 1 / p.Vi),
            Each(p => p.Basal),
            Each(p => 6000 / p.Weight)
        );
        (CarbRatio, CorrectionFactor) = (Each(p => p.CarbRatio), Each(p => p.CorrectionFactor));

        restingGlucose = new(
            Each(p => p.RestingPlasmaGlucose),
            Each(p => p.RestingTissueGlucose),
            Each(p => p.RestingPlasmaGlucose)
        );
        restingInsulin = new(basal / (ka1 + kd), kd * basal / (ka1 + kd) / ka2, Each(p => p.RestingPlasmaInsulin));
        (restingEffect, restingLiver) = (new(default, ib, ib), Each(p => p.RestingLiverInsulin));
        Restart(default, default, default);
    }

    public Lanes CarbRatio { get; }

    public Lanes CorrectionFactor { get; }

    /// <summary>Under the skin, in mg/dL.</summary>
    public Lanes Glucose => glucose.Third * perVg;

    public static Lanes Across(Func<int, double> value)
    {
        Span<float> lanes = stackalloc float[Lanes.Count];
        for (int lane = 0; lane < lanes.Length; lane++)
            lanes[lane] = (float)value(lane);
        return new(lanes);
    }

    /// <summary>Goes back to rest, then moves the glucose states by standard normal draws, at a variance of 0.1 × their value.</summary>
    public void Restart(Lanes plasma, Lanes tissue, Lanes sensed)
    {
        static Lanes Moved(Lanes value, Lanes draw) => value + draw * Vector.SquareRoot(0.1f * value);
        glucose = new(
            Moved(restingGlucose.First, plasma),
            Moved(restingGlucose.Second, tissue),
            Moved(restingGlucose.Third, sensed)
        );
        (insulin, effect, liver) = (restingInsulin, restingEffect, restingLiver);
        (food, onPlate, wasEating, mealSize) = (default, default, default, default);
    }

    /// <param name="served">Grams of carbohydrate put on the plate as the minute starts.</param>
    /// <param name="bolus">Units of insulin given over the minute, on top of basal.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LiveMinute(Lanes served, Lanes bolus)
    {
        Lanes atStart = appearance * food.Third;

        // The end value is the one that gives the minute its true mean.
        Circulate(atStart, 2 * Digest(served) - atStart, basal + perUnit * bolus);
    }

    /// <summary>Gives the minute's mean rate of glucose appearance. Emptying turns sharply, and needs the fourth-order Runge-Kutta method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes Digest(Lanes served)
    {
        Lanes grams = Vector.MinNative(onPlate + served, new(GramsEatenPerMinute)),
            eaten = 1000 * grams;
        Lanes eating = Vector.GreaterThan<float>(grams, default);
        mealSize =
            Vector.ConditionalSelect(Vector.AndNot(eating, wasEating), food.First + food.Second, mealSize) + eaten;
        (onPlate, wasEating) = (onPlate + served - grams, eating);

        // Before the first meal the stomach is empty, so any finite emptying rate will do.
        Lanes perMeal = Lanes.One / Vector.MaxNative(mealSize, Lanes.One),
            meanGut = default;
        ReadOnlySpan<float> weights = [1f / 6, 1f / 3, 1f / 3, 1f / 6],
            ahead = [0.5f, 0.5f, 1, 0];

        // A minute of eating takes several steps. Other lanes take one whole step, and then steps of no length.
        Lanes shortStep = eating & new Lanes(1f / StepsWhileEating),
            minutes = shortStep + Vector.AndNot(Lanes.One, eating);
        for (int steps = shortStep == Lanes.Zero ? 1 : StepsWhileEating; steps > 0; steps--, minutes = shortStep)
        {
            Three at = food,
                end = food;
            for (int stage = 0; stage < weights.Length; stage++)
            {
                Lanes full = (at.First + at.Second) * perMeal;
                Lanes kgut = kmax + 0.5f * (kmax - kmin) * (Tanh(steepB * (full - b)) - Tanh(steepD * (full - d)));
                Lanes ground = kmax * at.First,
                    emptied = kgut * at.Second;
                var rate = new Three(eaten - ground, ground - emptied, emptied - kabs * at.Third);
                meanGut += weights[stage] * minutes * at.Third;
                end = end.Plus(weights[stage] * minutes, rate);
                at = food.Plus(ahead[stage] * minutes, rate);
            }

            food = end;
        }

        return appearance * meanGut;
    }

    /// <summary>The other ten states move smoothly, and Heun's method serves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Circulate(Lanes appearing, Lanes appearingAtEnd, Lanes infused)
    {
        Three g = glucose,
            i = insulin,
            e = effect;
        Lanes l = liver;
        for (int stage = 0; stage < 2; stage++, appearing = appearingAtEnd)
        {
            Lanes produced = Vector.MaxNative(kp1 - kp2 * g.First - kp3 * e.Third, default);
            Lanes excreted = ke1 * Vector.MaxNative(g.First - ke2, default),
                toTissue = k1 * g.First - k2 * g.Second;
            var rate = new Three(
                UnlessNegative(g.First, produced + appearing - fsnc - excreted - toTissue),
                UnlessNegative(g.Second, toTissue - (vm0 + vmx * e.First) * g.Second / (km0 + g.Second)),
                UnlessNegative(g.Third, ksc * (g.First - g.Third))
            );
            g = g.Plus(Lanes.One, rate);
            glucose = glucose.Plus(new(0.5f), rate);

            Lanes concentration = i.Third * perVi;
            rate = new(
                p2u * (concentration - ib - e.First),
                ki * (concentration - e.Second),
                ki * (e.Second - e.Third)
            );
            e = e.Plus(Lanes.One, rate);
            effect = effect.Plus(new(0.5f), rate);

            Lanes liverRate = UnlessNegative(l, m2 * i.Third - m130 * l);
            rate = new(
                UnlessNegative(i.First, infused - (ka1 + kd) * i.First),
                UnlessNegative(i.Second, kd * i.First - ka2 * i.Second),
                UnlessNegative(i.Third, m1 * l + ka1 * i.First + ka2 * i.Second - m24 * i.Third)
            );
            i = i.Plus(Lanes.One, rate);
            insulin = insulin.Plus(new(0.5f), rate);
            (l, liver) = (l + liverRate, liver + 0.5f * liverRate);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes UnlessNegative(Lanes value, Lanes rate) =>
        rate & Vector.GreaterThanOrEqual<float>(value, default);

    // Lambert's continued fraction, cut where it reaches 1. Its error is under 1e-5.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Tanh(Lanes x)
    {
        x = Vector.MaxNative(Vector.MinNative(x, new(6.297f)), new(-6.297f));
        Lanes s = x * x,
            ss = s * s;
        Lanes above = new Lanes(34459425) + 4729725 * s + ss * (new Lanes(135135) + 990 * s + ss);
        Lanes below = new Lanes(34459425) + 16216200 * s + ss * (new Lanes(945945) + 13860 * s + 45 * ss);
        return x * above / below;
    }

    /// <summary>Three states in a row, few enough for the compiler to keep in registers.</summary>
    private readonly struct Three(Lanes first, Lanes second, Lanes third)
    {
        public readonly Lanes First = first,
            Second = second,
            Third = third;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Three Plus(Lanes minutes, Three rate) =>
            new(First + minutes * rate.First, Second + minutes * rate.Second, Third + minutes * rate.Third);
    }
}
