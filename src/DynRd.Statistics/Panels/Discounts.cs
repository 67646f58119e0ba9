namespace DynRd.Statistics.Panels;

/// <summary>Tables of the powers of γ.</summary>
internal static class Discounts
{
    /// <summary>A smaller γᵗ is taken as 0, so that no weight is ever a denormal number.</summary>
    private const double Smallest = 1e-290;

    /// <summary>γᵗ for each period, with 0⁰ = 1.</summary>
    public static double[] Powers(double gamma, int periods)
    {
        double[] powers = new double[periods];
        for (int t = 0; t < periods; t++)
        {
            double power = Math.Pow(gamma, t);
            if (power < Smallest)
                break;
            powers[t] = power;
        }

        return powers;
    }

    /// <summary>At each period t, the discounted horizon still ahead: Σ γˢ for s from 0 to T − t.</summary>
    public static double[] Horizons(double gamma, int periods)
    {
        double[] horizons = new double[periods];
        double ahead = 0;
        for (int t = periods - 1; t >= 0; t--)
        {
            ahead = 1 + gamma * ahead;
            horizons[t] = ahead;
        }

        return horizons;
    }
}
