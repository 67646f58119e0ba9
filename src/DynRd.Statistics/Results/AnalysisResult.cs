namespace DynRd.Statistics;

/// <summary>Something to know about a result.</summary>
/// <param name="Code">A stable name for programs, such as <c>weak-treatment-jump</c>.</param>
/// <param name="Message">What was found, what follows and what to do.</param>
public sealed record Warning(string Code, string Message);

/// <summary>The Wald test that the effect is the same in every subgroup.</summary>
public sealed record SubgroupTest
{
    internal SubgroupTest() { }

    /// <summary>The method of the estimates compared.</summary>
    public Method Method { get; internal init; }

    /// <summary>Their discount factor.</summary>
    public double? Gamma { get; internal init; }

    /// <summary>The chi-squared statistic.</summary>
    public double Statistic { get; internal init; }

    /// <summary>One less than the number of subgroups compared.</summary>
    public int DegreesOfFreedom { get; internal init; }

    /// <summary>Small when the subgroups differ.</summary>
    public double PValue { get; internal init; }
}

/// <summary>Everything that one set of options gives on one panel.</summary>
public sealed record AnalysisResult
{
    internal AnalysisResult() { }

    /// <summary>
    /// One for each method, discount factor and subgroup, in that order, with all units together before the subgroups.
    /// </summary>
    public IReadOnlyList<Estimate> Estimates { get; internal init; } = [];

    /// <summary>The checks, when asked for.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; internal init; } = [];

    /// <summary>With subgroups, one test for each method and discount factor.</summary>
    public IReadOnlyList<SubgroupTest> SubgroupTests { get; internal init; } = [];

    /// <summary>Everything that was dropped, assumed or found doubtful.</summary>
    public IReadOnlyList<Warning> Warnings => [.. Notes.Select(note => new Warning(note.Code, note.Message.For(Host)))];

    /// <summary>Whether any check failed.</summary>
    public bool HasFailedDiagnostic => Diagnostics.Any(check => check.Status == DiagnosticStatus.Fail);

    /// <summary>What the warnings are made from.</summary>
    internal IReadOnlyList<Note> Notes { get; init; } = [];

    /// <summary>Whose names for options the messages use.</summary>
    internal Host Host { get; init; }

    /// <summary>Which outcomes were seen; null where no rule for gaps is given, or none is missing.</summary>
    internal Attendance? Attendance { get; init; }

    /// <summary>The grave cautions: notes that put the answer itself in doubt.</summary>
    internal IEnumerable<Note> Cautions => Notes.Where(note => Statistics.Notes.Cautions.IsGrave(note.Code));

    /// <summary>The rows in the input, before any were dropped.</summary>
    internal long RowsRead { get; init; }

    /// <summary>The data behind a report's plots, when asked for.</summary>
    internal PlotData? PlotData { get; init; }
}
