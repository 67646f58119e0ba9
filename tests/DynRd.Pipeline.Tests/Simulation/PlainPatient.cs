using DynRd.Pipeline.Simulation.Glucose;

namespace DynRd.Pipeline.Tests.Simulation;

/// <summary>The glucose model and its protocol for one patient, in double precision with the classical Runge-Kutta method.</summary>
internal sealed class PlainPatient(Patient p)
{
    private double[] x =
    [
        0,
        0,
        0,
        p.RestingPlasmaGlucose,
        p.RestingTissueGlucose,
        p.RestingPlasmaInsulin,
        0,
        p.Ib,
        p.Ib,
        p.RestingLiverInsulin,
        p.Basal / (p.Ka1 + p.Kd),
        p.Kd * p.Basal / (p.Ka1 + p.Kd) / p.Ka2,
        p.RestingPlasmaGlucose,
    ];

    private double onPlate,
        eaten,
        meal;

    private double Glucose => x[12] / p.Vg;

    public IEnumerable<(double Running, double Outcome)> Live(Scenario scenario, int lane, double cutoff)
    {
        foreach ((int draw, int state) in new[] { (0, 3), (1, 4), (2, 12) })
            x[state] += scenario.Start[draw][lane] * Math.Sqrt(0.1 * x[state]);
        double reading = Math.Clamp(Glucose + scenario.Error[0][lane], 39, 600),
            dose = 0;
        bool ended = false;
        for (int period = 0; period < scenario.Periods; period++)
        {
            double running = double.NaN,
                outcome = 0;
            for (int step = 10 * period; step < 10 * period + 10 && !ended; step++)
            {
                double grams = 0;
                for (int minute = 3 * step; minute < 3 * step + 3; minute++)
                {
                    grams += scenario.Served[minute][lane];
                    Minute(scenario.Served[minute][lane], dose / 3);
                }

                double next = Math.Clamp(Glucose + scenario.Error[step + 1][lane], 39, 600),
                    seen = reading * 2 / 3 + next / 3;
                (reading, dose, ended) = (next, grams / 3 / p.CarbRatio, Glucose is < 10 or > 600);
                outcome = -10 * Math.Pow(1.509 * (Math.Pow(Math.Log(seen), 1.084) - 5.381), 2);
                if (grams > 0 && double.IsNaN(running))
                    running = seen;
            }

            if (running >= cutoff)
                dose += Math.Max(running - 140, 0) / p.CorrectionFactor;
            yield return (running, outcome);
        }
    }

    private void Minute(double served, double bolus)
    {
        double grams = Math.Min(onPlate + served, 5);
        meal = (grams > 0 && eaten == 0 ? x[0] + x[1] : meal) + 1000 * grams;
        (onPlate, eaten) = (onPlate + served - grams, 1000 * grams);
        double[] Ahead(double[] rates, double minutes) => [.. x.Zip(rates, (value, rate) => value + minutes * rate)];
        double[] a = Rates(x, bolus),
            b = Rates(Ahead(a, 0.5), bolus),
            c = Rates(Ahead(b, 0.5), bolus),
            d = Rates(Ahead(c, 1), bolus);
        x = [.. x.Select((value, i) => value + (a[i] + 2 * b[i] + 2 * c[i] + d[i]) / 6)];
    }

    private double[] Rates(double[] s, double bolus)
    {
        double stomach = s[0] + s[1];
        double kgut =
            meal == 0
                ? p.Kmax
                : p.Kmin
                    + (p.Kmax - p.Kmin)
                        / 2
                        * (
                            Math.Tanh(5 * (stomach - p.B * meal) / (2 * meal * (1 - p.B)))
                            - Math.Tanh(5 * (stomach - p.D * meal) / (2 * meal * p.D))
                            + 2
                        );
        double[] rates =
        [
            eaten - p.Kmax * s[0],
            p.Kmax * s[0] - kgut * s[1],
            kgut * s[1] - p.Kabs * s[2],
            Math.Max(p.Kp1 - p.Kp2 * s[3] - p.Kp3 * s[8], 0)
                + p.F * p.Kabs * s[2] / p.Weight
                - p.Fsnc
                - p.Ke1 * Math.Max(s[3] - p.Ke2, 0)
                - p.K1 * s[3]
                + p.K2 * s[4],
            p.K1 * s[3] - p.K2 * s[4] - (p.Vm0 + p.Vmx * s[6]) * s[4] / (p.Km0 + s[4]),
            p.M1 * s[9] + p.Ka1 * s[10] + p.Ka2 * s[11] - (p.M2 + p.M4) * s[5],
            p.P2u * (s[5] / p.Vi - p.Ib - s[6]),
            p.Ki * (s[5] / p.Vi - s[7]),
            p.Ki * (s[7] - s[8]),
            p.M2 * s[5] - (p.M1 + p.M30) * s[9],
            p.Basal + 6000 * bolus / p.Weight - (p.Ka1 + p.Kd) * s[10],
            p.Kd * s[10] - p.Ka2 * s[11],
            p.Ksc * (s[3] - s[12]),
        ];
        return [.. rates.Select((rate, i) => i is 3 or 4 or 5 or >= 9 && s[i] < 0 ? 0 : rate)];
    }
}
