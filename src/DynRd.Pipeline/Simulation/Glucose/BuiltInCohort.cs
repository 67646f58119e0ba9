namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// Ten invented adults, scattered around the geometric means of simglucose's ten. They are the same whatever the
/// sample's seed.
/// </summary>
internal static class BuiltInCohort
{
    private const long Seed = 1;
    private const int Size = 10;

    // No parameter strays further from its typical value than this many standard deviations.
    private const double MostDeviations = 2;

    // The typical value, and the standard deviation of its logarithm between patients.
    private static readonly Dictionary<string, (double Typical, double Spread)> Adult = new()
    {
        ["BW"] = (84.6, 0.15),
        ["Gb"] = (142.6, 0.04),
        ["EGPb"] = (2.488, 0.1),
        ["Ib"] = (107.2, 0.15),
        ["kmax"] = (0.03708, 0.2),
        ["kmin"] = (0.006491, 0.2),
        ["kabs"] = (0.134, 0.2),
        ["b"] = (0.7773, 0.05),
        ["d"] = (0.1677, 0.2),
        ["f"] = (0.9, 0),
        ["Vg"] = (1.843, 0.08),
        ["kp2"] = (0.003877, 0.2),
        ["kp3"] = (0.008431, 0.2),
        ["k1"] = (0.06006, 0.2),
        ["k2"] = (0.1198, 0.2),
        ["Vmx"] = (0.04582, 0.2),
        ["Km0"] = (235.7, 0.1),
        ["Fsnc"] = (1, 0),
        ["ke1"] = (0.0005, 0),
        ["ke2"] = (339, 0),
        ["ksc"] = (0.09211, 0.2),
        ["Vi"] = (0.05089, 0.1),
        ["ki"] = (0.007475, 0.2),
        ["p2u"] = (0.03223, 0.2),
        ["m1"] = (0.1892, 0.1),
        ["m2"] = (0.267, 0.1),
        ["m4"] = (0.1068, 0.1),
        ["m30"] = (0.2839, 0.1),
        ["ka1"] = (0.003278, 0.2),
        ["ka2"] = (0.01526, 0.2),
        ["kd"] = (0.01582, 0.1),
        ["CR"] = (9.151, 0.1),
        ["CF"] = (13.76, 0.1),
    };

    public static IReadOnlyList<Patient> Patients { get; } = [.. Enumerable.Range(1, Size).Select(Draw)];

    private static Patient Draw(int number)
    {
        var draws = new Draws(Seed, number);
        double DrawParameter(string column)
        {
            (double typical, double spread) = Adult[column];
            double deviations = Math.Clamp(draws.Normal(), -MostDeviations, MostDeviations);
            return typical * Math.Exp(spread * deviations);
        }

        return new Patient($"built-in#{number:000}", DrawParameter);
    }
}
