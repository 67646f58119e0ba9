using System.Diagnostics;
using DynRd.Sql.Functions;
using DynRd.Sql.Native;
using DynRd.Sql.Preparation;
using DynRd.Sql.Sources;
using DynRd.Statistics;

namespace DynRd.Sql.Hosts;

/// <summary>dynrd_estimate(source, options): the whole estimator on a table or view of the calling connection.</summary>
internal static class EstimateFunction
{
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(50);

    // SQLite lets TEMP views call a direct-only function, and one that called itself would overflow the host's stack.
    [ThreadStatic]
    private static bool running;

    public static RowCursor Open(Connection connection, Arguments arguments)
    {
        (string source, string json) = (arguments[0].Words("source"), arguments[1].Words("options"));
        if (running)
        {
            throw new DynRdException(
                "source cannot be a view that itself calls dynrd_estimate. Store that view's rows in a table first."
            );
        }

        running = true;
        try
        {
            EstimateOptions options = OptionsJson.Read(json);
            AnalysisResult result = PanelEstimator.Run(
                connection,
                PanelInput.Table(connection, source),
                options,
                Control(connection)
            );
            return options.Strict && result.HasFailedDiagnostic ? throw FailedChecks(result) : new EstimateRows(result);
        }
        catch (OptionsException fault)
        {
            throw new DynRdException(
                (fault.Message.StartsWith("options ", StringComparison.Ordinal) ? "" : "in options, ")
                    + Message.Join(" ", fault.Faults)
            );
        }
        finally
        {
            running = false;
        }
    }

    /// <summary>The work is done on other connections, which an interrupt of the host's does not reach. But it fails any new statement there.</summary>
    private static RunControl Control(Connection host)
    {
        long lastLook = Stopwatch.GetTimestamp();
        void LookForInterrupt(string stage, long rows)
        {
            if (Stopwatch.GetElapsedTime(lastLook) < BetweenLooks)
                return;
            host.Run("SELECT 1");
            lastLook = Stopwatch.GetTimestamp();
        }

        return Library.AllowsThreads()
            ? new(CancellationToken.None) { Host = Host.Sql, Progress = LookForInterrupt }
            : new(CancellationToken.None)
            {
                Host = Host.Sql,
                Progress = LookForInterrupt,
                Threads = 1,
            };
    }

    private static DynRdException FailedChecks(AnalysisResult result) =>
        new(
            string.Concat(
                result
                    .Diagnostics.Where(check => check.Status == DiagnosticStatus.Fail)
                    .Select(check => $"the {check.Name} check failed: {check.Message} ")
                    .Distinct()
            ) + "To see the estimate all the same, set diagnostics in place of strict."
        );
}
