using Dapper;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Ledger;

/// <summary>The other studies that have run on a study's database, as their files are now.</summary>
internal sealed class OtherStudies(SqliteConnection db, Study study, Terminal terminal)
{
    // The studies that have left state, the likeliest to be this one first.
    private const string FormerNames = """
        SELECT state.study
        FROM (SELECT study, max(step IN @steps) AS shares_estimate FROM dynrd_study_state GROUP BY study) AS state
        LEFT JOIN dynrd_study_runs AS runs ON coalesce(runs.renamed_to, runs.study) = state.study
        GROUP BY state.study
        HAVING shares_estimate OR max(runs.study_hash = @Hash)
        ORDER BY max(runs.study_hash = @Hash) DESC, max(runs.id) DESC
        """;

    private const string Rename = """
        UPDATE dynrd_study_state SET study = @Name WHERE study = @former;
        UPDATE dynrd_study_runs SET renamed_to = nullif(@Name, study) WHERE coalesce(renamed_to, study) = @former;
        """;

    /// <summary>Null if its file is gone or cannot be understood, or names another database.</summary>
    public Study? Find(string name) =>
        StudyFile.Salvage(FileOf(name), terminal) is { } other && Disk.AreSame(other.Database, study.Database)
            ? other
            : null;

    /// <summary>
    /// A study that is new to the database takes over from one whose file is gone, if that had the same text or an
    /// estimate of the same name.
    /// </summary>
    public void FollowRename()
    {
        if (db.ExecuteScalar<bool>("SELECT 1 FROM dynrd_study_state WHERE study = @Name", new { study.Name }))
            return;
        string[] steps = [.. study.Estimates.Select(StudyLedger.StateNameOf)];
        IEnumerable<string> candidates = db.Query<string>(FormerNames, new { steps, study.Hash });
        if (candidates.FirstOrDefault(name => !File.Exists(FileOf(name))) is not { } former)
            return;

        AllOrNothing.Do(db, () => db.Execute(Rename, new { study.Name, former }), terminal.Cancellation);
        terminal.Say(Escape.Terminal($"{former} is gone, so {study.Name} goes on from its runs."));
    }

    private string FileOf(string name) => Path.GetFullPath(name, Study.FolderOf(study.Database));
}
