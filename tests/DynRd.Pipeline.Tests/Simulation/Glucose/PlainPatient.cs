using DynRd.Pipeline.Simulation.Glucose;

namespace DynRd.Pipeline.Tests.Simulation.Glucose;

/// <summary>
/// The glucose model and its protocol for one patient, in double precision with the classical Runge-Kutta method. It
/// repeats the model's numbers on purpose, so that it shares no mistake with the vector version.
/// </summary>
internal sealed class PlainPatient(Patient p)
{
    // The places of the 13 states, under the model's symbols.
    private const int S1 = 0;
    private const int S2 = 1;
    private const int Q = 2;
    private const int Gp = 3;
    private const int Gt = 4;
    private const int Gs = 5;
    private const int U1 = 6;
    private const int U2 = 7;
    private const int Ip = 8;
    private const int Il = 9;
    private const int X = 10;
    private const int I1 = 11;
    private const int Id = 12;
    private const int States = 13;

    private static readonly int[] StopWhenNegative = [Gp, Gt, Gs, U1, U2, Ip, Il];

    private readonly double[] state = new double[States];
    private double onPlate;
    private double eaten;
    private double meal;

    private double Glucose => state[Gs] / p.Vg;

    /// <summary>Follows the patient in a scenario's first lane.</summary>
    public IEnumerable<(double Running, double Outcome)> Live(Scenario scenario, double cutoff)
    {
        Start(scenario.Start);
        double reading = Math.Clamp(Glucose + scenario.Error[0][0], 39, 600);
        double dose = 0;
        bool hasEnded = false;
        for (int period = 0; period < scenario.Periods; period++)
        {
            double running = double.NaN;
            double outcome = 0;
            for (int step = 10 * period; step < 10 * period + 10; step++)
            {
                if (hasEnded)
                    break;
                double grams = LiveStep(scenario, step, dose);
                double nextReading = Math.Clamp(Glucose + scenario.Error[step + 1][0], 39, 600);
                double seen = reading * 2 / 3 + nextReading / 3;
                reading = nextReading;
                dose = grams / 3 / p.CarbRatio;
                hasEnded = Glucose is < 10 or > 600;
                outcome = -10 * Math.Pow(1.509 * (Math.Pow(Math.Log(seen), 1.084) - 5.381), 2);
                if (grams > 0 && double.IsNaN(running))
                    running = seen;
            }

            if (running >= cutoff)
                dose += Math.Max(running - 140, 0) / p.CorrectionFactor;
            yield return (running, outcome);
        }
    }

    private void Start(GlucoseStates draws)
    {
        static double Disturbed(double value, double draw) => value + draw * Math.Sqrt(0.1 * value);
        state[Gp] = Disturbed(p.RestingPlasmaGlucose, draws.Plasma[0]);
        state[Gt] = Disturbed(p.RestingTissueGlucose, draws.Tissue[0]);
        state[Gs] = Disturbed(p.RestingPlasmaGlucose, draws.UnderSkin[0]);
        state[U1] = p.Basal / (p.Ka1 + p.Kd);
        state[U2] = p.Kd * state[U1] / p.Ka2;
        state[Ip] = p.RestingPlasmaInsulin;
        state[Il] = p.RestingLiverInsulin;
        state[I1] = p.Ib;
        state[Id] = p.Ib;
    }

    /// <summary>Gives the grams served.</summary>
    private double LiveStep(Scenario scenario, int step, double dose)
    {
        double grams = 0;
        for (int minute = 3 * step; minute < 3 * step + 3; minute++)
        {
            grams += scenario.Served[minute][0];
            LiveMinute(scenario.Served[minute][0], dose / 3);
        }

        return grams;
    }

    private void LiveMinute(double served, double bolus)
    {
        double grams = Math.Min(onPlate + served, 5);
        if (grams > 0 && eaten == 0)
            meal = state[S1] + state[S2];
        onPlate += served - grams;
        eaten = 1000 * grams;
        meal += eaten;

        double[] Ahead(double[] rates, double minutes) => [.. state.Zip(rates, (now, rate) => now + minutes * rate)];
        double[] first = Rates(state, bolus);
        double[] second = Rates(Ahead(first, 0.5), bolus);
        double[] third = Rates(Ahead(second, 0.5), bolus);
        double[] fourth = Rates(Ahead(third, 1), bolus);
        for (int i = 0; i < States; i++)
            state[i] += (first[i] + 2 * second[i] + 2 * third[i] + fourth[i]) / 6;
    }

    private double[] Rates(double[] at, double bolus)
    {
        double kgut = EmptyingRate(at[S1] + at[S2]);
        double produced = Math.Max(p.Kp1 - p.Kp2 * at[Gp] - p.Kp3 * at[Id], 0);
        double appearing = p.F * p.Kabs * at[Q] / p.Weight;
        double excreted = p.Ke1 * Math.Max(at[Gp] - p.Ke2, 0);

        double[] rates = new double[States];
        rates[S1] = eaten - p.Kmax * at[S1];
        rates[S2] = p.Kmax * at[S1] - kgut * at[S2];
        rates[Q] = kgut * at[S2] - p.Kabs * at[Q];
        rates[Gp] = produced + appearing - p.Fsnc - excreted - p.K1 * at[Gp] + p.K2 * at[Gt];
        rates[Gt] = p.K1 * at[Gp] - p.K2 * at[Gt] - (p.Vm0 + p.Vmx * at[X]) * at[Gt] / (p.Km0 + at[Gt]);
        rates[Gs] = p.Ksc * (at[Gp] - at[Gs]);
        rates[U1] = p.Basal + 6000 * bolus / p.Weight - (p.Ka1 + p.Kd) * at[U1];
        rates[U2] = p.Kd * at[U1] - p.Ka2 * at[U2];
        rates[Ip] = p.M1 * at[Il] + p.Ka1 * at[U1] + p.Ka2 * at[U2] - (p.M2 + p.M4) * at[Ip];
        rates[Il] = p.M2 * at[Ip] - (p.M1 + p.M30) * at[Il];
        rates[X] = p.P2u * (at[Ip] / p.Vi - p.Ib - at[X]);
        rates[I1] = p.Ki * (at[Ip] / p.Vi - at[I1]);
        rates[Id] = p.Ki * (at[I1] - at[Id]);
        foreach (int stopped in StopWhenNegative.Where(each => at[each] < 0))
            rates[stopped] = 0;
        return rates;
    }

    private double EmptyingRate(double stomach)
    {
        if (meal == 0)
            return p.Kmax;
        double atB = Math.Tanh(5 * (stomach - p.B * meal) / (2 * meal * (1 - p.B)));
        double atD = Math.Tanh(5 * (stomach - p.D * meal) / (2 * meal * p.D));
        return p.Kmin + (p.Kmax - p.Kmin) / 2 * (atB - atD + 2);
    }
}
