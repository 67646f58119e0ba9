using System.Numerics;
using System.Runtime.CompilerServices;
using static DynRd.Pipeline.Simulation.Glucose.LaneMath;
using Lanes = System.Numerics.Vector<float>;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// The UVA/Padova model (Dalla Man and others, 2007 and 2014) in simglucose's form, for one patient in each lane of a
/// vector. Of its 13 states, <see cref="Digestion"/> has three and <see cref="InsulinSystem"/> seven. Both drive the
/// three glucose states here, which drive neither. Call <see cref="Restart"/> first.
/// </summary>
internal sealed class Bodies(PatientLanes patients)
{
    /// <summary>The fastest rate per minute that Heun's method follows stably in one-minute steps.</summary>
    public const double FastestRate = 2;

    // simglucose starts each glucose state with a variance of this times its resting value.
    private const float StartVariance = 0.1f;

    private readonly Digestion digestion = new(patients);
    private readonly InsulinSystem insulin = new(patients);

    private readonly Lanes kp1 = patients.Each(patient => patient.Kp1);
    private readonly Lanes kp2 = patients.Each(patient => patient.Kp2);
    private readonly Lanes kp3 = patients.Each(patient => patient.Kp3);
    private readonly Lanes fsnc = patients.Each(patient => patient.Fsnc);
    private readonly Lanes ke1 = patients.Each(patient => patient.Ke1);
    private readonly Lanes ke2 = patients.Each(patient => patient.Ke2);
    private readonly Lanes k1 = patients.Each(patient => patient.K1);
    private readonly Lanes k2 = patients.Each(patient => patient.K2);
    private readonly Lanes vm0 = patients.Each(patient => patient.Vm0);
    private readonly Lanes vmx = patients.Each(patient => patient.Vmx);
    private readonly Lanes km0 = patients.Each(patient => patient.Km0);
    private readonly Lanes ksc = patients.Each(patient => patient.Ksc);
    private readonly Lanes perVolume = patients.Each(patient => 1 / patient.Vg);
    private readonly Lanes restingPlasma = patients.Each(patient => patient.RestingPlasmaGlucose);
    private readonly Lanes restingTissue = patients.Each(patient => patient.RestingTissueGlucose);

    private GlucoseStates glucose;

    public Lanes CarbRatio { get; } = patients.Each(patient => patient.CarbRatio);

    public Lanes CorrectionFactor { get; } = patients.Each(patient => patient.CorrectionFactor);

    /// <summary>Gs/Vg, the concentration under the skin in mg/dL.</summary>
    public Lanes Glucose => glucose.UnderSkin * perVolume;

    /// <summary>Goes back to rest, and then disturbs each glucose state by its standard normal draw.</summary>
    public void Restart(GlucoseStates draws)
    {
        static Lanes Disturbed(Lanes value, Lanes draw) => value + draw * Vector.SquareRoot(StartVariance * value);

        digestion.Restart();
        insulin.Restart();
        glucose = new GlucoseStates(
            Disturbed(restingPlasma, draws.Plasma),
            Disturbed(restingTissue, draws.Tissue),
            Disturbed(restingPlasma, draws.UnderSkin)
        );
    }

    /// <summary>Steps through a minute, the glucose states by Heun's method.</summary>
    /// <param name="served">Grams of carbohydrate put on the plate as the minute starts.</param>
    /// <param name="bolus">Units of insulin given over the minute, on top of basal.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LiveMinute(Lanes served, Lanes bolus)
    {
        Lanes startAppearance = digestion.Appearance;
        GlucoseStates startRates = Rates(glucose, startAppearance, insulin.Effect);

        // The method averages a minute's two ends, so this value at the end gives the minute its true mean.
        Lanes endAppearance = 2 * digestion.LiveMinute(served) - startAppearance;
        InsulinEffect endEffect = insulin.LiveMinute(bolus);
        GlucoseStates endRates = Rates(glucose.After(minutes: 1, startRates), endAppearance, endEffect);
        glucose = glucose.After(minutes: 0.5f, startRates).After(minutes: 0.5f, endRates);
    }

    /// <summary>
    /// Gp′ = max(kp1 − kp2·Gp − kp3·Id, 0) + Ra − Fsnc − ke1·max(Gp − ke2, 0) − (k1·Gp − k2·Gt),
    /// Gt′ = (k1·Gp − k2·Gt) − (Vm0 + Vmx·X)·Gt/(Km0 + Gt) and Gs′ = ksc·(Gp − Gs).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private GlucoseStates Rates(GlucoseStates at, Lanes appearance, InsulinEffect effect)
    {
        Lanes produced = PositivePart(kp1 - kp2 * at.Plasma - kp3 * effect.OnLiver);
        Lanes excreted = ke1 * PositivePart(at.Plasma - ke2);
        Lanes toTissue = k1 * at.Plasma - k2 * at.Tissue;
        Lanes used = (vm0 + vmx * effect.OnTissues) * at.Tissue / (km0 + at.Tissue);
        return new GlucoseStates(
            UnlessNegative(at.Plasma, produced + appearance - fsnc - excreted - toTissue),
            UnlessNegative(at.Tissue, toTissue - used),
            UnlessNegative(at.UnderSkin, ksc * (at.Plasma - at.UnderSkin))
        );
    }
}
