using DynRd.Pipeline.Hosting;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Definition;

/// <summary>The faults of one study file, collected so that all can be reported together.</summary>
internal sealed class StudyFaults(string path)
{
    private readonly List<(int Line, Message Problem)> faults = [];

    public void Add(int line, Message problem) => faults.Add((line, problem));

    /// <exception cref="OptionsException">There is any fault. It lists them by line.</exception>
    public void ThrowIfAny()
    {
        if (faults.Count == 0)
            return;
        string summary = $"{path} has {Wording.Count(faults.Count, "fault")}, so nothing was run.";
        IEnumerable<string> lines =
            from fault in faults
            orderby fault.Line
            select Escape.Terminal($"{path} line {fault.Line}: {fault.Problem.For(Host.Study)}");
        throw new OptionsException([summary, .. lines]);
    }
}
