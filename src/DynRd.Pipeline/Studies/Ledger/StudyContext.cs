using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Studies.Definition;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Ledger;

/// <summary>What every stage of one run works with.</summary>
/// <param name="Study">The study.</param>
/// <param name="Db">Its database, under its lock.</param>
/// <param name="Ledger">The run's row, and the state of the study's steps.</param>
/// <param name="Clock">For the schedule's time zone.</param>
/// <param name="Terminal">For messages and cancellation.</param>
internal sealed record StudyContext(
    Study Study,
    SqliteConnection Db,
    StudyLedger Ledger,
    TimeProvider Clock,
    Terminal Terminal
)
{
    /// <summary>Whether every step is done again, even if nothing has changed.</summary>
    public bool Force { get; init; }

    public OtherStudies Others => new(Db, Study, Terminal);
}
