using DynRd.Pipeline.Hosting;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Definition;

/// <summary>A study that is known to have a schedule.</summary>
internal sealed record ScheduledStudy(Study Study, Schedule Schedule)
{
    /// <exception cref="OptionsException">The file has faults, or no schedule.</exception>
    public static ScheduledStudy Read(string path, Terminal terminal) => Of(StudyFile.Read(path, terminal), path);

    /// <exception cref="OptionsException">It has no schedule.</exception>
    public static ScheduledStudy Of(Study study, string path)
    {
        if (study.Schedule is { } schedule)
            return new ScheduledStudy(study, schedule);
        throw new OptionsException(
            $"{path} has no schedule. Add one at the top, such as schedule = \"0 6 * * 1\" for Mondays at 06:00."
        );
    }
}
