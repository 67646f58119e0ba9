namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>The parameters of the UVA/Padova model, under simglucose's column names, and the resting values that follow from them.</summary>
internal sealed class Patient(string name, Func<string, double> value)
{
    public string Name { get; } = name;

    // Body weight, and the resting glucose, glucose production and insulin.
    public double Weight { get; } = value("BW");
    public double Gb { get; } = value("Gb");
    public double Egpb { get; } = value("EGPb");
    public double Ib { get; } = value("Ib");

    // Digestion.
    public double Kmax { get; } = value("kmax");
    public double Kmin { get; } = value("kmin");
    public double Kabs { get; } = value("kabs");
    public double B { get; } = value("b");
    public double D { get; } = value("d");
    public double F { get; } = value("f");

    // Glucose.
    public double Vg { get; } = value("Vg");
    public double Kp2 { get; } = value("kp2");
    public double Kp3 { get; } = value("kp3");
    public double K1 { get; } = value("k1");
    public double K2 { get; } = value("k2");
    public double Vmx { get; } = value("Vmx");
    public double Km0 { get; } = value("Km0");
    public double Fsnc { get; } = value("Fsnc");
    public double Ke1 { get; } = value("ke1");
    public double Ke2 { get; } = value("ke2");
    public double Ksc { get; } = value("ksc");

    // Insulin.
    public double Vi { get; } = value("Vi");
    public double Ki { get; } = value("ki");
    public double P2u { get; } = value("p2u");
    public double M1 { get; } = value("m1");
    public double M2 { get; } = value("m2");
    public double M4 { get; } = value("m4");
    public double M30 { get; } = value("m30");
    public double Ka1 { get; } = value("ka1");
    public double Ka2 { get; } = value("ka2");
    public double Kd { get; } = value("kd");

    // Grams of carbohydrate, and mg/dL of glucose, that a unit of insulin covers.
    public double CarbRatio { get; } = value("CR");
    public double CorrectionFactor { get; } = value("CF");

    public double RestingPlasmaGlucose => Gb * Vg;

    public double RestingTissueGlucose => (Fsnc - Egpb + K1 * RestingPlasmaGlucose) / K2;

    public double RestingPlasmaInsulin => Ib * Vi;

    public double RestingLiverInsulin => M2 * RestingPlasmaInsulin / (M1 + M30);

    /// <summary>u2ss, in pmol/kg a minute.</summary>
    public double Basal => (M2 + M4) * RestingPlasmaInsulin - M1 * RestingLiverInsulin;

    public double Vm0 => (Egpb - Fsnc) * (Km0 + RestingTissueGlucose) / RestingTissueGlucose;

    public double Kp1 => Egpb + Kp2 * RestingPlasmaGlucose + Kp3 * Ib;

    /// <summary>A bound on how fast any state relaxes, per minute, which limits the integrator's step.</summary>
    public double FastestRate =>
        new[]
        {
            Kmax,
            Kmin,
            Kabs,
            Ksc,
            Ki,
            P2u,
            Ka1 + Kd,
            Ka2,
            K1 + K2 + Kp2 + Ke1 + Vm0 / Km0,
            M1 + M2 + M4 + M30,
        }.Max();
}
