using DynRd.Sql.Native;

namespace DynRd.Pipeline.Scripts;

/// <summary>
/// Follows a script's transactions. Its writes go into an implicit one, unless it has begun its own.
/// </summary>
internal sealed class ScriptTransaction(Connection connection)
{
    private bool isImplicit;
    private bool hasWritten;
    private int? lastEndedAt;

    /// <summary>The line at which the script last began a transaction of its own.</summary>
    public int BegunAt { get; private set; }

    /// <summary>A sentence, with a leading space, on what a failure now would leave. Empty if nothing wrote.</summary>
    public string WhatIsKept()
    {
        if (lastEndedAt is { } line)
            return $" What had been committed by line {line} is kept, and nothing since.";
        return hasWritten ? " Nothing was changed." : "";
    }

    /// <summary>Commits the implicit transaction, if there is one.</summary>
    public void CommitImplicit(int line)
    {
        if (!isImplicit)
            return;
        connection.Run("COMMIT");
        Ended(line);
    }

    /// <summary>Comes before a statement that writes, and begins the implicit transaction if it needs one.</summary>
    public void BeforeWrite(bool needsNoTransaction)
    {
        hasWritten = true;
        if (needsNoTransaction || connection.InTransaction)
            return;
        connection.Run("BEGIN");
        isImplicit = true;
    }

    /// <summary>Notes whether the statement that has just run began or ended a transaction.</summary>
    public void AfterStatement(int line, bool wasInTransaction)
    {
        if (!wasInTransaction)
            BegunAt = line;
        else if (!connection.InTransaction)
            Ended(line);
    }

    private void Ended(int line)
    {
        isImplicit = false;
        lastEndedAt = line;
    }
}
