namespace DynRd.Statistics.Estimation;

/// <summary>Whether a small move of the cutoff pays at a given cost per treatment.</summary>
internal static class Decisions
{
    // A move towards treating more changes welfare by F(jY − λ jA) = F jA (τ − λ), so τ > λ is the test only while jA > 0.
    public static Estimate WithDecision(this Estimate estimate, double cost, Rule rule)
    {
        (double effect, _) = estimate.Centre();
        Decision decision =
            estimate.Covers(cost) ? Decision.Neither
            : (effect - cost) * estimate.TreatmentJump > 0 ? Decision.TreatMore
            : Decision.TreatFewer;
        string move = decision == Decision.TreatMore == rule is Rule.Ge or Rule.Gt ? "lowering" : "raising";
        string verdict = decision switch
        {
            Decision.Neither => "favours neither raising nor lowering the cutoff: the interval includes that cost.",
            _ =>
                $"favours treating {(decision == Decision.TreatMore ? "more" : "fewer")}, by {move} the cutoff a little"
                    + (
                        estimate.TreatmentJump > 0
                            ? "."
                            : " (here, making more units eligible lowers the treatments taken in the long run)."
                    ),
        };
        return estimate with
        {
            Decision = decision,
            Advice =
                $"At a cost of {Wording.Number(cost, 6)} per treatment, and taking a higher outcome as better, the evidence {verdict}",
        };
    }
}
