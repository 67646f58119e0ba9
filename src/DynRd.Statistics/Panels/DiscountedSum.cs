using System.Runtime.CompilerServices;

namespace DynRd.Statistics.Panels;

/// <summary>Γ(t) = R(t) + γ^(t′−t) Γ(t′), fed from the last period backwards. The default value is the empty sum.</summary>
internal struct DiscountedSum
{
    /// <summary>Γ at the period added last.</summary>
    public double Value { get; private set; }

    /// <summary>The period added last.</summary>
    public double Period { get; private set; }

    /// <summary>Steps back to <paramref name="period"/>, which must not be later than the one added before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Add(double value, double period, double gamma)
    {
        double ahead = Period - period;
        Period = period;
        return Value =
            ahead == 1 ? value + gamma * Value
            : Value == 0 ? value
            : value + Math.Pow(gamma, ahead) * Value;
    }
}
