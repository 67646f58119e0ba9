using System.Numerics;
using System.Runtime.CompilerServices;

namespace DynRd.Pipeline.Simulation;

/// <summary>
/// Random numbers by Blackman and Vigna's xoshiro256++. A stream is named by a seed and a counter, so a unit's draws do not depend on
/// which thread makes them, and starting one allocates nothing. It is a mutable struct: a copy repeats the draws.
/// </summary>
internal struct Draws
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    // Marsaglia and Tsang's ziggurat: 256 layers of equal area under exp(−x²/2), the lowest of which holds the tail.
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088;
    private const double LayerArea = 0.004928673233974658;
    private static readonly double[] Edges = LayerEdges();

    private ulong s0,
        s1,
        s2,
        s3;

    public Draws(long seed, long stream)
    {
        ulong start = (ulong)Derive(seed, stream);
        (s0, s1, s2, s3) = (
            Mix(start + Golden),
            Mix(start + unchecked(2 * Golden)),
            Mix(start + unchecked(3 * Golden)),
            Mix(~start)
        );
    }

    /// <summary>A seed, never negative, that is unrelated to <paramref name="seed"/> and to those of other counters.</summary>
    public static long Derive(long seed, long counter) =>
        (long)(Mix(Mix((ulong)seed + Golden) + (ulong)counter * Golden) >> 1);

    /// <summary>From 0 up to, not including, 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => (long)(Next() >> 11) * (1.0 / (1L << 53));

    /// <summary>True with the given probability. Nothing is drawn when it is 0 or 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Chance(double probability) => probability > 0 && (probability >= 1 || Uniform() < probability);

    /// <summary>Standard normal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal()
    {
        ulong bits = Next();
        int layer = (int)(bits & (Layers - 1));
        double x = ((long)bits >> 11) * (1.0 / (1L << 52)) * Edges[layer];
        return Math.Abs(x) < Edges[layer + 1] ? x : NormalFromRim(layer, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double NormalFromRim(int layer, double x)
    {
        if (layer > 0)
        {
            double low = Bell(Edges[layer]),
                high = Bell(Edges[layer + 1]);
            return low + Uniform() * (high - low) < Bell(x) ? x : Normal();
        }

        double beyond;
        do beyond = -Math.Log(1 - Uniform()) / TailStart;
        while (-2 * Math.Log(1 - Uniform()) < beyond * beyond);
        return Math.CopySign(TailStart + beyond, x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Next()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0,
            shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    // The finaliser of SplitMix64.
    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private static double Bell(double x) => Math.Exp(-x * x / 2);

    private static double[] LayerEdges()
    {
        double[] edges = new double[Layers + 1];
        (edges[0], edges[1]) = (LayerArea / Bell(TailStart), TailStart);
        for (int layer = 2; layer < Layers; layer++)
            edges[layer] = Math.Sqrt(-2 * Math.Log(LayerArea / edges[layer - 1] + Bell(edges[layer - 1])));
        return edges;
    }
}
