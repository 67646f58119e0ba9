using System.Diagnostics;
using DynRd.Sql.Functions;
using DynRd.Sql.Native;
using DynRd.Sql.Preparation;
using DynRd.Sql.Sources;
using DynRd.Statistics;
using static DynRd.Statistics.Advice;

namespace DynRd.Sql.Hosts;

/// <summary>
/// dynrd_estimate(source, options): the whole estimator on a table or view of the calling connection. Its errors, notes
/// and checks name options by their JSON keys.
/// </summary>
internal static class EstimateFunction
{
    private const int SourceArgument = 0;
    private const int OptionsArgument = 1;

    // Short enough that an interrupt seems immediate, and long enough that looking for one costs nothing.
    private static readonly TimeSpan InterruptInterval = TimeSpan.FromMilliseconds(50);

    // SQLite lets TEMP views call a direct-only function, and one that called itself would overflow the host's stack.
    [ThreadStatic]
    private static bool isRunning;

    public static TableFunction Function { get; } =
        new("dynrd_estimate", Parameters: ["source", "options"], Traits.DirectOnly, EstimateRows.Columns, Open);

    private static EstimateRows Open(Connection connection, Arguments arguments)
    {
        string source = arguments[SourceArgument].AsText("source");
        string json = arguments[OptionsArgument].AsText("options");
        if (isRunning)
        {
            throw new DynRdException(
                "source cannot be a view that itself calls dynrd_estimate. Store that view's rows in a table first."
            );
        }

        isRunning = true;
        try
        {
            return new EstimateRows(Estimate(connection, source, OptionsJson.Read(json)));
        }
        catch (OptionsException fault)
        {
            throw new DynRdException(OnOneLine(fault), fault);
        }
        finally
        {
            isRunning = false;
        }
    }

    private static AnalysisResult Estimate(Connection connection, string source, EstimateOptions options)
    {
        PanelInput input = PanelInput.Table(connection, source);
        AnalysisResult result = PanelEstimator.Run(connection, input, options, ControlFor(connection));
        if (options.Strict && result.HasFailedDiagnostic)
            throw FailedChecks(result);
        return result;
    }

    /// <summary>
    /// The work is done on other connections, which an interrupt of the caller's does not reach. But it makes any new
    /// statement on the caller's connection fail, so one is run now and then.
    /// </summary>
    private static RunControl ControlFor(Connection caller)
    {
        long lastLook = Stopwatch.GetTimestamp();
        void LookForInterrupt(string stage, long rows)
        {
            if (Stopwatch.GetElapsedTime(lastLook) < InterruptInterval)
                return;
            caller.Run("SELECT 1");
            lastLook = Stopwatch.GetTimestamp();
        }

        return new RunControl(CancellationToken.None)
        {
            Host = Host.Sql,
            Progress = LookForInterrupt,
            Threads = Library.AllowsThreads() ? RunControl.DefaultThreads : 1,
        };
    }

    /// <summary>All faults as one SQL error, which says which argument they are in unless it already does.</summary>
    private static Message OnOneLine(OptionsException fault)
    {
        Message faults = Message.Join(" ", fault.Faults);
        if (faults.For(Host.Sql).StartsWith("options ", StringComparison.Ordinal))
            return faults;
        return $"in options, {faults}";
    }

    private static DynRdException FailedChecks(AnalysisResult result)
    {
        // The run has already worded each check's message for SQL.
        IEnumerable<string> failures =
            from check in result.Diagnostics
            where check.Status == DiagnosticStatus.Fail
            select $"the {check.Name} check failed: {check.Message}";
        return new DynRdException(
            $"{string.Join(' ', failures.Distinct())} To see the estimate all the same, set {Switch("diagnostics")} in "
                + $"place of {Option("strict")}."
        );
    }
}
