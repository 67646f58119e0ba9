using DynRd.Statistics;

namespace DynRd.Pipeline.Reporting.Privacy;

/// <summary>A share to the nearest hundredth, which says little of the counts that it was made from.</summary>
internal static class RoundedShare
{
    private const int Decimals = 2;

    /// <summary>"72%". Only none is 0%, and only all is 100%.</summary>
    public static string Text(double share) =>
        Math.Round(share, Decimals) switch
        {
            0 when share > 0 => "under 1%",
            1 when share < 1 => "over 99%",
            double rounded => Wording.Percent(rounded),
        };
}
