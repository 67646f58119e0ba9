using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<float>;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>
/// Arithmetic on every lane at once. A condition is a mask, with all of a lane's bits set where it holds, so
/// <c>value &amp; mask</c> is the value there and 0 elsewhere.
/// </summary>
internal static class LaneMath
{
    // Where the fraction in Tanh reaches 1.
    private const float TanhLimit = 6.297f;

    /// <summary>The mask of the lanes above 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes IsPositive(Lanes value) => Vector.GreaterThan<float>(value, Lanes.Zero);

    /// <summary>The mask of the lanes at or above a bound. NaN is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes IsAtLeast(Lanes value, Lanes bound) => Vector.GreaterThanOrEqual<float>(value, bound);

    /// <summary>The mask of the lanes between two bounds, both included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes IsWithin(Lanes value, float low, float high) =>
        IsAtLeast(value, new Lanes(low)) & IsAtLeast(new Lanes(high), value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes PositivePart(Lanes value) => Vector.MaxNative(value, Lanes.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Clamp(Lanes value, float low, float high) =>
        Vector.MinNative(Vector.MaxNative(value, new Lanes(low)), new Lanes(high));

    /// <summary>A state's rate of change, or 0 once the state is negative, as in simglucose.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes UnlessNegative(Lanes state, Lanes rate) => rate & IsAtLeast(state, Lanes.Zero);

    /// <summary>Lambert's continued fraction, cut short and multiplied out. Its error is under 1e-5.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Tanh(Lanes value)
    {
        Lanes x = Clamp(value, -TanhLimit, TanhLimit);
        Lanes x2 = x * x;
        Lanes x4 = x2 * x2;
        Lanes numerator = new Lanes(34459425) + 4729725 * x2 + x4 * (new Lanes(135135) + 990 * x2 + x4);
        Lanes denominator = new Lanes(34459425) + 16216200 * x2 + x4 * (new Lanes(945945) + 13860 * x2 + 45 * x4);
        return x * numerator / denominator;
    }
}
