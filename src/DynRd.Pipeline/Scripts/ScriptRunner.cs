using DynRd.Pipeline.Output;
using DynRd.Sql;
using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Scripts;

/// <summary>
/// Runs a user's SQL, with DynRd's functions, as one transaction. A script's own BEGIN, or anything else that SQLite allows only
/// outside a transaction, first commits what came before it.
/// </summary>
internal sealed class ScriptRunner
{
    private readonly Connection connection;
    private readonly ScriptParameters parameters;
    private readonly Action<ResultTable>? show;
    private readonly CancellationToken cancellation;

    // The line being run, and those at which the latest transactions began and ended.
    private int line = 1,
        begunAt,
        endedAt;
    private bool ownsTransaction,
        wrote;

    private ScriptRunner(
        Connection connection,
        ScriptParameters parameters,
        Action<ResultTable>? show,
        CancellationToken cancellation
    ) =>
        (this.connection, this.parameters, this.show, this.cancellation) = (connection, parameters, show, cancellation);

    /// <param name="db">An open connection that is not in a transaction, and is in none afterwards.</param>
    /// <param name="script">The statements.</param>
    /// <param name="parameters">The values of their parameters.</param>
    /// <param name="show">Given each statement's rows, which it must read before it returns; null to discard them.</param>
    /// <param name="cancellation">Interrupts the statement that is running.</param>
    /// <exception cref="DynRdException">A statement failed. The message gives its line, and says what was kept.</exception>
    public static void Run(
        SqliteConnection db,
        SqlScript script,
        ScriptParameters parameters,
        Action<ResultTable>? show,
        CancellationToken cancellation
    )
    {
        var connection = Connection.Of(db);
        if (connection.InTransaction)
            throw new InvalidOperationException("A script manages its own transaction.");
        byte[] text = Connection.Terminated(script.Text);
        if (StatementStart.SkipBlanks(text)[0] == 0)
            throw new DynRdException($"There is no statement in {script.Name}. Give one, as in \"SELECT 1\".");

        db.RegisterDynRd();
        using var waiting = new LockWait(connection, TimeSpan.FromSeconds(db.DefaultTimeout), cancellation);
        var runner = new ScriptRunner(connection, parameters, show, cancellation);
        try
        {
            runner.RunAll(text);
        }
        catch (DynRdException fault)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new DynRdException(
                $"At line {runner.line} of {script.Name}: {fault.Message.TrimEnd('.')}.{Remedy(fault)}{runner.Outcome()}",
                fault
            );
        }
        finally
        {
            // After an interrupt or a full disk, SQLite has already rolled back.
            if (connection.InTransaction)
                connection.Run("ROLLBACK");
        }
    }

    private static string Remedy(DynRdException fault) =>
        (fault as SqliteFault)?.Code switch
        {
            SQLitePCL.raw.SQLITE_BUSY => " Another program is using the database: try again when it has finished.",
            SQLitePCL.raw.SQLITE_READONLY =>
                " Leave out --read-only, and check that the file and its folder may be written.",
            _ => "",
        };

    private static object? Cell(Value value) =>
        value.Class switch
        {
            StorageClass.Integer => value.Integer,
            StorageClass.Real => value.Real,
            StorageClass.Text => value.Text,
            StorageClass.Blob => Convert.ToHexString(value.Blob),
            _ => null,
        };

    private string Outcome() =>
        endedAt > 0 ? $" What had been committed by line {endedAt} is kept, and nothing since."
        : wrote ? " Nothing was changed."
        : "";

    private void RunAll(ReadOnlySpan<byte> rest)
    {
        using CancellationTokenRegistration interruption = connection.InterruptOn(cancellation);
        for (ReadOnlySpan<byte> counted = rest; (rest = StatementStart.SkipBlanks(rest))[0] != 0; )
        {
            line += counted[..^rest.Length].Count((byte)'\n');
            counted = rest;
            RunNext(ref rest);
        }

        cancellation.ThrowIfCancellationRequested();
        if (ownsTransaction)
        {
            connection.Run("COMMIT");
        }
        else if (connection.InTransaction)
        {
            line = begunAt;
            throw new DynRdException("the transaction that begins here is never committed. End it with COMMIT.");
        }
    }

    private void RunNext(ref ReadOnlySpan<byte> rest)
    {
        bool standsAlone = StatementStart.NeedsNoTransaction(rest);
        if (standsAlone && ownsTransaction)
        {
            connection.Run("COMMIT");
            (ownsTransaction, endedAt) = (false, line);
        }

        using Statement? statement = Prepare(ref rest);
        if (statement is null)
            return;
        parameters.Bind(statement);
        wrote |= !statement.IsReadOnly;
        if (!standsAlone && !statement.IsReadOnly && !connection.InTransaction)
        {
            connection.Run("BEGIN");
            ownsTransaction = true;
        }

        bool wasInTransaction = connection.InTransaction;
        Execute(statement);
        if (!wasInTransaction)
            begunAt = line;
        else if (!connection.InTransaction)
            (ownsTransaction, endedAt) = (false, line);
    }

    private Statement? Prepare(ref ReadOnlySpan<byte> rest)
    {
        if (rest[0] == '.')
        {
            throw new DynRdException(
                "commands that start with a dot belong to the sqlite3 shell. Remove it, or run the script there."
            );
        }

        try
        {
            return connection.PrepareNext(ref rest);
        }
        catch (SqliteFault)
        {
            line += rest[..Math.Clamp(connection.ErrorOffset, 0, rest.Length)].Count((byte)'\n');
            throw;
        }
    }

    private void Execute(Statement statement)
    {
        // SQLite forgets an interrupt that came while no statement was running.
        cancellation.ThrowIfCancellationRequested();
        bool more = statement.Step();
        IEnumerable<object?[]> Rows(int columns)
        {
            for (; more; more = statement.Step())
            {
                object?[] row = new object?[columns];
                for (int column = 0; column < columns; column++)
                    row[column] = Cell(statement[column]);
                yield return row;
            }
        }

        if (statement.ColumnCount > 0)
            show?.Invoke(new(statement.ColumnNames(), Rows(statement.ColumnCount)));
        if (more)
            statement.Run();
    }
}
