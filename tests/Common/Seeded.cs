using CsCheck;

namespace DynRd.Tests;

/// <summary>Property tests that try the same cases on every run: CsCheck's own seed fixes only the first.</summary>
internal static class Seeded
{
    public static void SampleSeeded<T>(this Gen<T> cases, Action<T> check, int count = 25)
    {
        var random = new PCG(1, 1);
        for (int i = 0; i < count; i++)
            check(cases.Generate(random, null, out _));
    }

    public static void SampleSeeded<T1, T2, T3, T4>(
        this Gen<(T1, T2, T3, T4)> cases,
        Action<T1, T2, T3, T4> check,
        int count = 25
    ) => cases.SampleSeeded(each => check(each.Item1, each.Item2, each.Item3, each.Item4), count);
}
