using DynRd.Statistics;

namespace DynRd.Pipeline.Commands.SchedulerEntries;

/// <summary>The schedulers for which an entry can be printed.</summary>
internal enum SystemScheduler
{
    Systemd,
    Cron,
    Windows,
}

/// <summary>A job as a system's own scheduler reads it.</summary>
/// <param name="Text">The entry, with how to install it.</param>
/// <param name="Caution">What must hold for it to keep the schedule's time zone, if anything.</param>
internal sealed record SchedulerEntry(string Text, Note? Caution = null)
{
    /// <exception cref="DynRdException">That scheduler cannot say the same thing.</exception>
    public static SchedulerEntry For(Job job, SystemScheduler scheduler)
    {
        if (job.Schedule.HasSpecialDays)
            throw Impossible(scheduler, "the schedule has L, W or #, which it does not read in the same way");
        return scheduler switch
        {
            SystemScheduler.Systemd => SystemdUnits.Write(job),
            SystemScheduler.Cron => CronLine.Write(job),
            _ => WindowsTask.Write(job),
        };
    }

    public static DynRdException Impossible(SystemScheduler scheduler, string reason) =>
        new(
            $"No {scheduler.Name()} entry would be true to this study: {reason}. "
                + $"Change that, or keep dynrd schedule itself running."
        );
}
