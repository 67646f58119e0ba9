using DynRd.Pipeline.Scripts;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Pipeline.Studies.Shaping;

/// <summary>Runs the statements of an [[sql]] step under a <see cref="SqlWatch"/>, and discards any rows.</summary>
internal sealed class SqlStepRunner(Connection connection, SqlWatch watch, CancellationToken cancellation)
{
    /// <exception cref="DynRdException">A statement failed or was refused.</exception>
    public void Run(SqlStep step)
    {
        byte[] script = Connection.Terminated(step.Script.Text);
        using Interruption interruption = connection.InterruptOn(cancellation);
        watch.IsUsersSql = true;
        try
        {
            // The script ends in a zero byte.
            ReadOnlySpan<byte> rest = StatementStart.SkipBlanks(script);
            while (rest[0] != 0)
                rest = StatementStart.SkipBlanks(RunStatement(step, script, start: script.Length - rest.Length));
        }
        finally
        {
            watch.IsUsersSql = false;
        }
    }

    /// <summary>Runs the statement that starts at a byte of the script, and gives what follows it.</summary>
    private ReadOnlySpan<byte> RunStatement(SqlStep step, byte[] script, int start)
    {
        cancellation.ThrowIfCancellationRequested();
        ReadOnlySpan<byte> rest = script.AsSpan(start);
        try
        {
            using Statement? statement = connection.PrepareNext(ref rest);
            if (statement is not null)
            {
                step.Parameters.Bind(statement);
                statement.Run();
            }

            return rest;
        }
        catch (DynRdException fault)
        {
            int line = script.AsSpan(0, start).Count((byte)'\n') + 1;
            Message reason = watch.Refusal is { } refusal
                ? refusal
                : fault.Explanation.Select(text => text.TrimEnd('.'));
            throw new DynRdException(
                $"In the statement at line {line} of {step.Script.Name}: {reason}. No panel or SQL step took effect.",
                fault
            );
        }
    }
}
