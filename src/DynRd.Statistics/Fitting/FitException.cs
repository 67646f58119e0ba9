using static DynRd.Statistics.Advice;

namespace DynRd.Statistics.Fitting;

/// <summary>
/// The rows at hand cannot support a fit. Unlike a fault of the source, this may cost one check or subgroup and spare
/// the rest.
/// </summary>
internal sealed class FitException(Message message) : DynRdException(message)
{
    public static FitException Overflow() =>
        new(
            "The sums overflowed: a column holds values too large or too small to square. Rescale it, or remove "
                + "stand-ins such as 1e308."
        );

    public static FitException NoTreatmentJump() =>
        new(
            $"The treatment does not jump at the cutoff, so there is no effect per treatment to estimate. "
                + $"Check {Option("treatment")}, {Option("cutoff")} and {Option("rule")}."
        );
}
