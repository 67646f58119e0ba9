using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DynRd.Sql.Native;

/// <summary>Until disposed, a connection waits for other programs' locks. Unlike SQLite's own timeout, the wait can be cancelled.</summary>
internal sealed unsafe class LockWait : IDisposable
{
    private const int PauseMilliseconds = 20;

    private readonly Connection connection;
    private readonly TimeSpan patience;
    private readonly CancellationToken cancellation;
    private nint self;
    private long start;

    public LockWait(Connection connection, TimeSpan patience, CancellationToken cancellation)
    {
        (this.connection, this.patience, this.cancellation, self) = (
            connection,
            patience,
            cancellation,
            Handles.Keep(this)
        );
        Api.BusyHandler(connection.Handle, (delegate* unmanaged[Cdecl]<nint, int, int>)&TryAgain, self);
    }

    public void Dispose()
    {
        Api.BusyHandler(connection.Handle, null, 0);
        Handles.Free(self);
        self = 0;
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int TryAgain(nint handle, int tries)
    {
        var wait = Handles.Get<LockWait>(handle);
        if (tries == 0)
            wait.start = Stopwatch.GetTimestamp();
        if (wait.cancellation.IsCancellationRequested || Stopwatch.GetElapsedTime(wait.start) >= wait.patience)
            return 0;
        Thread.Sleep(PauseMilliseconds);
        return 1;
    }
}
