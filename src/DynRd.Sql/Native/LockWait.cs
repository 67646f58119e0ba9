using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DynRd.Sql.Native;

/// <summary>
/// Until disposed, a connection waits for other programs' locks. Unlike SQLite's own timeout, the wait can be
/// cancelled.
/// </summary>
internal sealed unsafe class LockWait : IDisposable
{
    // Short enough that Ctrl-C and a freed lock are noticed at once.
    private const int PauseMilliseconds = 20;

    // The answers of a busy handler.
    private const int GiveUp = 0;
    private const int TryAgain = 1;

    private readonly Connection connection;
    private readonly TimeSpan patience;
    private readonly CancellationToken cancellation;
    private nint self;
    private long waitingSince;

    public LockWait(Connection connection, TimeSpan patience, CancellationToken cancellation)
    {
        this.connection = connection;
        this.patience = patience;
        this.cancellation = cancellation;
        self = Handles.Keep(this);
        Api.BusyHandler(connection.Handle, (delegate* unmanaged[Cdecl]<nint, int, int>)&OnBusy, self);
    }

    public void Dispose()
    {
        Api.BusyHandler(connection.Handle, null, 0);
        Handles.Free(self);
        self = 0;
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int OnBusy(nint handle, int earlierTries) => Handles.Get<LockWait>(handle).Pause(earlierTries);

    private int Pause(int earlierTries)
    {
        if (earlierTries == 0)
            waitingSince = Stopwatch.GetTimestamp();
        if (cancellation.IsCancellationRequested || Stopwatch.GetElapsedTime(waitingSince) >= patience)
            return GiveUp;
        Thread.Sleep(PauseMilliseconds);
        return TryAgain;
    }
}
