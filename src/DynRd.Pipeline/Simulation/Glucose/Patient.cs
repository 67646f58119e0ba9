namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// The parameters of the UVA/Padova model (Dalla Man and others, 2007 and 2014) under its own symbols, and the resting
/// values that follow from them. Rates are per minute. The properties, in this order, are part of
/// <see cref="ISimulator.Settings"/>.
/// </summary>
/// <param name="name">What the output calls this kind of patient.</param>
/// <param name="parameter">Gives a parameter by its column's name in simglucose's files.</param>
internal sealed class Patient(string name, Func<string, double> parameter)
{
    public string Name { get; } = name;

    /// <summary>BW, in kg.</summary>
    public double Weight { get; } = parameter("BW");

    /// <summary>The concentration of glucose at rest, in mg/dL.</summary>
    public double Gb { get; } = parameter("Gb");

    /// <summary>The liver's production of glucose at rest.</summary>
    public double Egpb { get; } = parameter("EGPb");

    /// <summary>The concentration of insulin at rest.</summary>
    public double Ib { get; } = parameter("Ib");

    /// <summary>The rate at which the stomach grinds food, and the fastest at which it empties.</summary>
    public double Kmax { get; } = parameter("kmax");

    /// <summary>The slowest rate at which the stomach empties.</summary>
    public double Kmin { get; } = parameter("kmin");

    /// <summary>The rate at which the gut absorbs.</summary>
    public double Kabs { get; } = parameter("kabs");

    /// <summary>The share of a meal left in the stomach when emptying slows.</summary>
    public double B { get; } = parameter("b");

    /// <summary>The share of a meal left in the stomach when emptying speeds up again.</summary>
    public double D { get; } = parameter("d");

    /// <summary>The share of absorbed glucose that reaches the plasma.</summary>
    public double F { get; } = parameter("f");

    /// <summary>The volume that glucose spreads through.</summary>
    public double Vg { get; } = parameter("Vg");

    /// <summary>How strongly glucose holds back the liver's production.</summary>
    public double Kp2 { get; } = parameter("kp2");

    /// <summary>How strongly insulin holds back the liver's production.</summary>
    public double Kp3 { get; } = parameter("kp3");

    /// <summary>The rate at which glucose passes from plasma to tissue.</summary>
    public double K1 { get; } = parameter("k1");

    /// <summary>The rate at which glucose passes from tissue to plasma.</summary>
    public double K2 { get; } = parameter("k2");

    /// <summary>How strongly insulin raises the tissues' use of glucose.</summary>
    public double Vmx { get; } = parameter("Vmx");

    /// <summary>The tissue glucose at which that use is half of its most.</summary>
    public double Km0 { get; } = parameter("Km0");

    /// <summary>The steady use of glucose that needs no insulin.</summary>
    public double Fsnc { get; } = parameter("Fsnc");

    /// <summary>The rate at which the kidneys excrete glucose above <see cref="Ke2"/>.</summary>
    public double Ke1 { get; } = parameter("ke1");

    /// <summary>The plasma glucose at which the kidneys start to excrete it.</summary>
    public double Ke2 { get; } = parameter("ke2");

    /// <summary>The rate at which glucose under the skin follows the plasma's.</summary>
    public double Ksc { get; } = parameter("ksc");

    /// <summary>The volume that insulin spreads through.</summary>
    public double Vi { get; } = parameter("Vi");

    /// <summary>The rate of each of the two delays in insulin's effect on the liver.</summary>
    public double Ki { get; } = parameter("ki");

    /// <summary>The rate at which insulin's action on the tissues follows its concentration.</summary>
    public double P2u { get; } = parameter("p2u");

    /// <summary>The rate at which insulin passes from liver to plasma.</summary>
    public double M1 { get; } = parameter("m1");

    /// <summary>The rate at which insulin passes from plasma to liver.</summary>
    public double M2 { get; } = parameter("m2");

    /// <summary>The rate at which plasma insulin is broken down.</summary>
    public double M4 { get; } = parameter("m4");

    /// <summary>The rate at which the liver's insulin is broken down.</summary>
    public double M30 { get; } = parameter("m30");

    /// <summary>The rate at which injected insulin reaches the plasma before it has dissociated.</summary>
    public double Ka1 { get; } = parameter("ka1");

    /// <summary>The rate at which dissociated insulin reaches the plasma.</summary>
    public double Ka2 { get; } = parameter("ka2");

    /// <summary>The rate at which injected insulin dissociates.</summary>
    public double Kd { get; } = parameter("kd");

    /// <summary>CR, the grams of carbohydrate that a unit of insulin covers.</summary>
    public double CarbRatio { get; } = parameter("CR");

    /// <summary>CF, the mg/dL of glucose that a unit of insulin corrects.</summary>
    public double CorrectionFactor { get; } = parameter("CF");

    public double RestingPlasmaGlucose => Gb * Vg;

    /// <summary>The Gt at which Gp′ = 0.</summary>
    public double RestingTissueGlucose => (Fsnc - Egpb + K1 * RestingPlasmaGlucose) / K2;

    public double RestingPlasmaInsulin => Ib * Vi;

    /// <summary>The Il at which Il′ = 0.</summary>
    public double RestingLiverInsulin => M2 * RestingPlasmaInsulin / (M1 + M30);

    /// <summary>u2ss, the infusion at which Ip′ = 0, in pmol/kg a minute.</summary>
    public double Basal => (M2 + M4) * RestingPlasmaInsulin - M1 * RestingLiverInsulin;

    /// <summary>The most glucose that the tissues use under resting insulin, set so that Gt′ = 0 at rest.</summary>
    public double Vm0 => (Egpb - Fsnc) * (Km0 + RestingTissueGlucose) / RestingTissueGlucose;

    /// <summary>The liver's production with nothing to hold it back, set so that it is EGPb at rest.</summary>
    public double Kp1 => Egpb + Kp2 * RestingPlasmaGlucose + Kp3 * Ib;

    /// <summary>A bound on how fast any state relaxes, which limits the integrator's step.</summary>
    public double FastestRate
    {
        get
        {
            double glucoseExchange = K1 + K2 + Kp2 + Ke1 + Vm0 / Km0;
            double insulinExchange = M1 + M2 + M4 + M30;
            double[] rates = [Kmax, Kmin, Kabs, Ksc, Ki, P2u, Ka1 + Kd, Ka2, glucoseExchange, insulinExchange];
            return rates.Max();
        }
    }
}
