namespace DynRd.Statistics.Diagnostics;

/// <summary>One of several jumps that a check compares, in standard errors.</summary>
internal sealed record NamedJump(string Name, double Z)
{
    public static NamedJump Largest(IEnumerable<NamedJump> jumps) =>
        jumps.Aggregate((largest, next) => Math.Abs(next.Z) > Math.Abs(largest.Z) ? next : largest);
}
