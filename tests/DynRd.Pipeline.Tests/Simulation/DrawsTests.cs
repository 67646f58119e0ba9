using DynRd.Pipeline.Simulation;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DynRd.Pipeline.Tests.Simulation;

public class DrawsTests
{
    [Fact]
    public void Normal_draws_fit_the_bell_and_its_tails()
    {
        const int Count = 10_000_000;
        const int Bins = 92;
        static double Edge(int bin) =>
            bin switch
            {
                0 => double.NegativeInfinity,
                Bins => double.PositiveInfinity,
                _ => (bin - Bins / 2) / 10.0,
            };
        int[] counts = new int[Bins];
        var draws = new Draws(1, 0);
        for (int i = 0; i < Count; i++)
            counts[Math.Clamp((int)Math.Floor(10 * draws.Normal()) + Bins / 2, 0, Bins - 1)]++;

        double statistic = counts
            .Index()
            .Sum(bin =>
            {
                double expected = Count * (Normal.CDF(0, 1, Edge(bin.Index + 1)) - Normal.CDF(0, 1, Edge(bin.Index)));
                return Math.Pow(bin.Item - expected, 2) / expected;
            });
        Assert.InRange(ChiSquared.CDF(Bins - 1, statistic), 0.001, 0.999);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 0)]
    [InlineData(1, -1)]
    public void Neighbouring_streams_are_unrelated(int seedStep, int streamStep)
    {
        const int Count = 100_000;
        double[] First(long seed, long stream) =>
            [.. Enumerable.Range(0, Count).Select(i => new Draws(seed, stream + i).Normal())];
        Assert.Equal(0, Correlation.Pearson(First(1, 1), First(1 + seedStep, 1 + streamStep)), 4 / Math.Sqrt(Count));
    }
}
