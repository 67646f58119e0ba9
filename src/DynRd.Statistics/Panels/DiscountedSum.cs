using System.Runtime.CompilerServices;

namespace DynRd.Statistics.Panels;

/// <summary>
/// The paper's equation (10) as the recursion Γ(t) = R(t) + γ^(t′−t) Γ(t′), fed from the last period backwards. The
/// default value is the empty sum.
/// </summary>
internal struct DiscountedSum
{
    /// <summary>The period added last.</summary>
    private double laterPeriod;

    /// <summary>Γ at the period added last.</summary>
    public double Value { get; private set; }

    /// <summary>Steps back to <paramref name="period"/>, which must not be later than the one added before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Add(double value, double period, double gamma)
    {
        double steps = laterPeriod - period;
        laterPeriod = period;
        if (steps == 1)
            Value = value + gamma * Value;
        else if (Value == 0)
            Value = value;
        else
            Value = value + Math.Pow(gamma, steps) * Value;
        return Value;
    }
}
