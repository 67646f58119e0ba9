using DynRd.Pipeline.Output;
using DynRd.Statistics;

namespace DynRd.Pipeline.Panels;

/// <summary>One criterion of a panel, and the patients who met all earlier ones but not this.</summary>
/// <param name="Reason">Why they were lost, such as "no running value". It holds no patient's data.</param>
/// <param name="Lost">How many.</param>
internal sealed record FlowStep(string Reason, long Lost);

/// <summary>How the patients of an extract became those of a panel, as in a paper's first figure.</summary>
/// <param name="Loaded">The patients of whom the extract has any record.</param>
/// <param name="Steps">The criteria, in the order in which they were applied.</param>
/// <param name="Left">The patients who have an eligible row.</param>
internal sealed record PanelFlow(long Loaded, IReadOnlyList<FlowStep> Steps, long Left)
{
    /// <summary>The stays that have an eligible row, if stays are the panel's units.</summary>
    public long? Stays { get; init; }

    /// <summary>A row for each step, with the patients whom it lost and those who remain.</summary>
    public ResultTable ToTable()
    {
        List<object?[]> rows =
        [
            ["loaded", null, Loaded],
        ];
        long remaining = Loaded;
        foreach (FlowStep step in Steps)
        {
            remaining -= step.Lost;
            rows.Add([step.Reason, step.Lost, remaining]);
        }

        rows.Add([Stays is { } stays ? $"left, with {Wording.Count(stays, "stay")}" : "left", null, Left]);
        return new ResultTable(["flow", "lost", "patients"], rows);
    }

    /// <summary>The same in one row, for programs: each step's name is its reason, with underscores.</summary>
    public IEnumerable<Field<T>> Fields<T>() =>
        [
            new("patients_loaded", _ => Loaded),
            .. Steps.Select(step => new Field<T>($"lost_{step.Reason.Replace(' ', '_')}", _ => step.Lost)),
            new("patients_left", _ => Left),
            new("stays_left", _ => Stays),
        ];
}
