namespace DynRd.Pipeline.Simulation;

/// <summary>Adds up an oracle's values, which are given period by period from 0.</summary>
internal static class Discounting
{
    /// <summary>Σₜ γᵗ vₜ, by Horner's rule.</summary>
    public static double Sum(ReadOnlySpan<double> values, double gamma)
    {
        double sum = 0;
        for (int period = values.Length - 1; period >= 0; period--)
            sum = values[period] + gamma * sum;
        return sum;
    }
}
