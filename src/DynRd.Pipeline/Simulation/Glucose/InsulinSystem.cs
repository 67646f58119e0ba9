using System.Runtime.CompilerServices;
using static DynRd.Pipeline.Simulation.Glucose.LaneMath;
using Lanes = System.Numerics.Vector<float>;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// The seven states of the UVA/Padova model that take insulin from the pump to its effect on glucose. They move
/// smoothly, so Heun's method serves: a minute is half at the rates of its start and half at those of its predicted
/// end.
/// </summary>
internal sealed class InsulinSystem(PatientLanes patients)
{
    private const double PicomolesPerUnit = 6000;

    private readonly Lanes ka1 = patients.Each(patient => patient.Ka1);
    private readonly Lanes ka2 = patients.Each(patient => patient.Ka2);
    private readonly Lanes kd = patients.Each(patient => patient.Kd);
    private readonly Lanes m1 = patients.Each(patient => patient.M1);
    private readonly Lanes m2 = patients.Each(patient => patient.M2);
    private readonly Lanes plasmaOutflow = patients.Each(patient => patient.M2 + patient.M4);
    private readonly Lanes liverOutflow = patients.Each(patient => patient.M1 + patient.M30);
    private readonly Lanes ki = patients.Each(patient => patient.Ki);
    private readonly Lanes p2u = patients.Each(patient => patient.P2u);
    private readonly Lanes ib = patients.Each(patient => patient.Ib);
    private readonly Lanes perVolume = patients.Each(patient => 1 / patient.Vi);
    private readonly Lanes basal = patients.Each(patient => patient.Basal);
    private readonly Lanes infusionPerUnit = patients.Each(patient => PicomolesPerUnit / patient.Weight);
    private readonly Lanes restingPlasma = patients.Each(patient => patient.RestingPlasmaInsulin);
    private readonly Lanes restingLiver = patients.Each(patient => patient.RestingLiverInsulin);

    private Insulin insulin;

    public InsulinEffect Effect { get; private set; }

    /// <summary>Goes back to the steady state under the basal infusion.</summary>
    public void Restart()
    {
        insulin = new Insulin(
            Injected: basal / (ka1 + kd),
            Dissociated: kd * basal / (ka1 + kd) / ka2,
            Plasma: restingPlasma,
            Liver: restingLiver
        );
        Effect = new InsulinEffect(OnTissues: Lanes.Zero, InTransit: ib, OnLiver: ib);
    }

    /// <summary>Steps through a minute, and gives the effect that Heun's method predicted for its end.</summary>
    /// <param name="bolus">Units of insulin given over the minute, on top of basal.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public InsulinEffect LiveMinute(Lanes bolus)
    {
        Lanes infusion = basal + infusionPerUnit * bolus;
        Insulin startRates = Rates(insulin, infusion);
        Insulin predicted = insulin.After(minutes: 1, startRates);
        InsulinEffect effectStartRates = Rates(Effect, insulin.Plasma);
        InsulinEffect predictedEffect = Effect.After(minutes: 1, effectStartRates);

        Insulin endRates = Rates(predicted, infusion);
        InsulinEffect effectEndRates = Rates(predictedEffect, predicted.Plasma);
        insulin = insulin.After(minutes: 0.5f, startRates).After(minutes: 0.5f, endRates);
        Effect = Effect.After(minutes: 0.5f, effectStartRates).After(minutes: 0.5f, effectEndRates);
        return predictedEffect;
    }

    /// <summary>
    /// With u the infusion: U₁′ = u − (ka1 + kd)·U₁, U₂′ = kd·U₁ − ka2·U₂,
    /// Ip′ = m1·Il + ka1·U₁ + ka2·U₂ − (m2 + m4)·Ip and Il′ = m2·Ip − (m1 + m30)·Il.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Insulin Rates(Insulin at, Lanes infusion)
    {
        Lanes plasmaInflow = m1 * at.Liver + ka1 * at.Injected + ka2 * at.Dissociated;
        return new Insulin(
            UnlessNegative(at.Injected, infusion - (ka1 + kd) * at.Injected),
            UnlessNegative(at.Dissociated, kd * at.Injected - ka2 * at.Dissociated),
            UnlessNegative(at.Plasma, plasmaInflow - plasmaOutflow * at.Plasma),
            UnlessNegative(at.Liver, m2 * at.Plasma - liverOutflow * at.Liver)
        );
    }

    /// <summary>With I = Ip/Vi: X′ = p2u·(I − Ib − X), I₁′ = ki·(I − I₁) and Id′ = ki·(I₁ − Id).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private InsulinEffect Rates(InsulinEffect at, Lanes plasmaInsulin)
    {
        Lanes concentration = plasmaInsulin * perVolume;
        return new InsulinEffect(
            OnTissues: p2u * (concentration - ib - at.OnTissues),
            InTransit: ki * (concentration - at.InTransit),
            OnLiver: ki * (at.InTransit - at.OnLiver)
        );
    }

    /// <summary>Insulin in pmol/kg, or its rate of change.</summary>
    /// <param name="Injected">U₁, under the skin as it was injected.</param>
    /// <param name="Dissociated">U₂, under the skin as single molecules.</param>
    /// <param name="Plasma">Ip.</param>
    /// <param name="Liver">Il.</param>
    private readonly record struct Insulin(Lanes Injected, Lanes Dissociated, Lanes Plasma, Lanes Liver)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Insulin After(float minutes, Insulin rates) =>
            new(
                Injected + minutes * rates.Injected,
                Dissociated + minutes * rates.Dissociated,
                Plasma + minutes * rates.Plasma,
                Liver + minutes * rates.Liver
            );
    }
}
