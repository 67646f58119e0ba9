using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<float>;

namespace DynRd.Pipeline.Simulation.Glucose;

/// <summary>A value for each of the model's three glucose states: an amount in mg/kg, a rate or a draw.</summary>
/// <param name="Plasma">Gp.</param>
/// <param name="Tissue">Gt.</param>
/// <param name="UnderSkin">Gs, which the sensor measures.</param>
internal readonly record struct GlucoseStates(Lanes Plasma, Lanes Tissue, Lanes UnderSkin)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GlucoseStates After(float minutes, GlucoseStates rates) =>
        new(Plasma + minutes * rates.Plasma, Tissue + minutes * rates.Tissue, UnderSkin + minutes * rates.UnderSkin);
}
