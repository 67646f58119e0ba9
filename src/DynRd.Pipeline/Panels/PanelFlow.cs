namespace DynRd.Pipeline.Panels;

/// <summary>One criterion of a panel, and the patients who met all earlier ones but not this.</summary>
/// <param name="Reason">Why they were lost, such as "no running value". It holds no patient's data.</param>
/// <param name="Lost">How many.</param>
internal sealed record FlowStep(string Reason, long Lost);

/// <summary>How the patients of an extract became those of a panel, as in a paper's first figure.</summary>
/// <param name="Loaded">The patients of whom the extract has any record.</param>
/// <param name="Steps">The criteria, in the order in which they were applied.</param>
/// <param name="Left">The patients in the panel.</param>
internal sealed record PanelFlow(long Loaded, IReadOnlyList<FlowStep> Steps, long Left)
{
    /// <summary>The stays of those who are left, if stays are the panel's units.</summary>
    public long? Stays { get; init; }
}
