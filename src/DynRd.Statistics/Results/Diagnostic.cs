namespace DynRd.Statistics;

/// <summary>How a check came out.</summary>
public enum DiagnosticStatus
{
    /// <summary>It found nothing.</summary>
    Pass,

    /// <summary>It passed its warning threshold.</summary>
    Warn,

    /// <summary>It passed its failure threshold.</summary>
    Fail,

    /// <summary>It could not run, which is not a pass.</summary>
    NotEvaluated,
}

/// <summary>One check on the design, for one estimate.</summary>
public sealed record Diagnostic
{
    internal Diagnostic() { }

    /// <summary>
    /// density, balance, attrition, placebo, donut, bandwidth, treatment-jump, mass-points or horizon.
    /// </summary>
    public string Name { get; internal init; } = "";

    /// <summary>The method of the estimate that was checked.</summary>
    public Method Method { get; internal init; }

    /// <summary>The discount factor of the estimate that was checked.</summary>
    public double? Gamma { get; internal init; }

    /// <summary>How it came out.</summary>
    public DiagnosticStatus Status { get; internal init; }

    /// <summary>What it measured; null when not evaluated.</summary>
    public double? Statistic { get; internal init; }

    /// <summary>For a test, its p-value, adjusted where it makes several comparisons.</summary>
    public double? PValue { get; internal init; }

    /// <summary>What was found and what to do, or why the check could not run.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>What a report that withholds small counts says in place of <see cref="Message"/>.</summary>
    internal string PublicMessage { get; init; } = "";

    /// <summary>For the bandwidth check, the estimate at each bandwidth tried.</summary>
    public IReadOnlyList<Estimate> Curve { get; internal init; } = [];
}
