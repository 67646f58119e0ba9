using DynRd.Statistics;

namespace DynRd.Tests;

internal static class Near
{
    /// <summary>
    /// Asserts agreement to a relative tolerance, or to an absolute one for values that should be zero. NaN and null
    /// never agree.
    /// </summary>
    public static void Equal(double expected, double? actual, double relative = 1e-9, double absolute = 1e-12) =>
        Assert.True(
            Math.Abs(expected - (actual ?? double.NaN)) <= Math.Max(absolute, relative * Math.Abs(expected)),
            $"Expected {expected:R} within {relative:G2} of its size, but got {actual:R}."
        );

    /// <summary>Asserts that every field of two estimates agrees.</summary>
    public static void SameEstimate(Estimate expected, Estimate actual, double relative = 1e-9)
    {
        foreach (Field<Estimate> field in ResultFields.Estimate)
        {
            if (field.Get(expected) is double number)
                Equal(number, (double?)field.Get(actual), relative);
            else
                Assert.Equal(field.Get(expected), field.Get(actual));
        }
    }
}
