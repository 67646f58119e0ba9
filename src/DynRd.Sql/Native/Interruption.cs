namespace DynRd.Sql.Native;

/// <summary>
/// Until disposed, cancelling stops whatever statement runs on a connection. SQLite forgets an interrupt that comes
/// between two statements, so it is repeated: an endless query that starts just afterwards would otherwise never stop.
/// </summary>
internal sealed unsafe class Interruption : IDisposable
{
    private static readonly TimeSpan BetweenRepeats = TimeSpan.FromMilliseconds(50);

    private readonly Lock gate = new();
    private readonly nint connection;
    private readonly CancellationTokenRegistration registration;
    private Timer? repeater;
    private bool isDisposed;

    public Interruption(nint connection, CancellationToken cancellation)
    {
        this.connection = connection;
        registration = cancellation.Register(Begin);
    }

    public void Dispose()
    {
        // This waits for Begin, and the lock for Interrupt, so that neither outlives the connection.
        registration.Dispose();
        lock (gate)
            isDisposed = true;
        repeater?.Dispose();
    }

    private void Begin()
    {
        Interrupt();
        repeater = new Timer(_ => Interrupt(), state: null, BetweenRepeats, BetweenRepeats);
    }

    private void Interrupt()
    {
        lock (gate)
        {
            if (!isDisposed)
                Api.Interrupt(connection);
        }
    }
}
