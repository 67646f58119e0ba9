using System.Numerics;
using System.Runtime.CompilerServices;

namespace DynRd.Pipeline.Simulation;

/// <summary>
/// Random numbers by Blackman and Vigna's xoshiro256++. A stream is named by a seed and a counter, so a unit's draws do
/// not depend on which thread makes them, and starting one allocates nothing. It is a mutable struct: a copy repeats
/// the draws.
/// </summary>
internal struct Draws
{
    // 2⁶⁴ divided by the golden ratio: the step between the inputs of SplitMix64, which fills the state.
    private const ulong GoldenStep = 0x9E3779B97F4A7C15;

    // A double has 53 significant bits, which are taken from the top of each 64.
    private const int SignificantBits = 53;
    private const int SpareBits = 64 - SignificantBits;
    private const double UnsignedScale = 1.0 / (1L << SignificantBits);
    private const double SignedScale = 2 * UnsignedScale;

    // Marsaglia and Tsang's ziggurat: 256 layers of equal area under exp(−x²/2), the lowest of which holds the tail.
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088;
    private const double LayerArea = 0.004928673233974658;
    private static readonly double[] Edges = LayerEdges();

    // The four words of the generator's state, as its authors name them.
    private ulong s0;
    private ulong s1;
    private ulong s2;
    private ulong s3;

    public Draws(long seed, long stream)
    {
        ulong start = (ulong)Derive(seed, stream);
        s0 = Mix(start + GoldenStep);
        s1 = Mix(start + unchecked(2 * GoldenStep));
        s2 = Mix(start + unchecked(3 * GoldenStep));
        s3 = Mix(~start);
    }

    /// <summary>A new seed, never negative, unrelated to the given one and to those of other counters.</summary>
    public static long Derive(long seed, long counter)
    {
        ulong start = Mix((ulong)seed + GoldenStep);
        return (long)(Mix(start + (ulong)counter * GoldenStep) >> 1);
    }

    /// <summary>From 0 up to, not including, 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => (long)(Next() >> SpareBits) * UnsignedScale;

    /// <summary>True with the given probability. Nothing is drawn when it is 0 or 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Chance(double probability) => probability > 0 && (probability >= 1 || Uniform() < probability);

    /// <summary>A whole number, each as likely as the next, with both ends included.</summary>
    public int Between(int lowest, int highest) => lowest + (int)(Uniform() * (highest - lowest + 1));

    /// <summary>Standard normal. A draw's low bits choose a layer, and its high bits a point along it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal()
    {
        ulong bits = Next();
        int layer = (int)(bits & (Layers - 1));
        double x = ((long)bits >> SpareBits) * SignedScale * Edges[layer];
        bool isUnderNextLayer = Math.Abs(x) < Edges[layer + 1];
        return isUnderNextLayer ? x : NormalFromRim(layer, x);
    }

    /// <summary>Settles the rare point at the end of a layer, which may lie above the curve.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private double NormalFromRim(int layer, double x)
    {
        if (layer == 0)
            return Math.CopySign(NormalFromTail(), x);

        double bottom = Bell(Edges[layer]);
        double top = Bell(Edges[layer + 1]);
        double height = bottom + Uniform() * (top - bottom);
        return height < Bell(x) ? x : Normal();
    }

    /// <summary>Marsaglia's rejection method for a normal beyond <see cref="TailStart"/>.</summary>
    private double NormalFromTail()
    {
        while (true)
        {
            double beyond = Exponential() / TailStart;
            if (2 * Exponential() >= beyond * beyond)
                return TailStart + beyond;
        }
    }

    private double Exponential() => -Math.Log(1 - Uniform());

    /// <summary>One step of xoshiro256++, with its published shifts and rotations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Next()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0;
        ulong shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>The finaliser of SplitMix64, with its published shifts and multipliers.</summary>
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private static double Bell(double x) => Math.Exp(-x * x / 2);

    /// <summary>Each layer's half-width from the bottom up, and then 0 for the peak.</summary>
    private static double[] LayerEdges()
    {
        double[] edges = new double[Layers + 1];
        edges[0] = LayerArea / Bell(TailStart);
        edges[1] = TailStart;
        for (int layer = 2; layer < Layers; layer++)
        {
            double below = edges[layer - 1];
            edges[layer] = Math.Sqrt(-2 * Math.Log(LayerArea / below + Bell(below)));
        }

        return edges;
    }
}
