using System.Runtime.ExceptionServices;

namespace DynRd.Sql.Sources;

/// <summary>
/// Threads that stop together: the first fault in any of them ends the rest at their next block, and is thrown by
/// <see cref="Join"/>.
/// </summary>
internal sealed class Workers(CancellationToken cancellation) : IDisposable
{
    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private readonly List<Thread> threads = [];
    private ExceptionDispatchInfo? firstFault;

    /// <summary>Cancelled by the run's own token, by a fault, or by disposal.</summary>
    public CancellationToken Stopping => stop.Token;

    public void Start(Action work)
    {
        var thread = new Thread(() => Run(work));
        threads.Add(thread);
        thread.Start();
    }

    /// <summary>Does a share of the work on this thread.</summary>
    public void Run(Action work)
    {
        try
        {
            work();
        }
        catch (Exception fault)
        {
            Interlocked.CompareExchange(ref firstFault, ExceptionDispatchInfo.Capture(fault), null);
            stop.Cancel();
        }
    }

    public void Join()
    {
        threads.ForEach(thread => thread.Join());
        cancellation.ThrowIfCancellationRequested();
        firstFault?.Throw();
    }

    public void Dispose()
    {
        stop.Cancel();
        threads.ForEach(thread => thread.Join());
        stop.Dispose();
    }
}
