using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<float>;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>The three states through which plasma insulin acts on glucose, or their rates of change.</summary>
/// <param name="OnTissues">X, which raises the tissues' use of glucose.</param>
/// <param name="InTransit">I₁, the concentration after the first of two delays.</param>
/// <param name="OnLiver">Id, the concentration after both, which holds back the liver's production.</param>
internal readonly record struct InsulinEffect(Lanes OnTissues, Lanes InTransit, Lanes OnLiver)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public InsulinEffect After(float minutes, InsulinEffect rates) =>
        new(
            OnTissues + minutes * rates.OnTissues,
            InTransit + minutes * rates.InTransit,
            OnLiver + minutes * rates.OnLiver
        );
}
