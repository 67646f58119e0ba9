using System.Runtime.InteropServices;
using System.Text;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;

namespace DynRd.Sql.Native;

/// <summary>An error from SQLite, with its primary result code.</summary>
internal sealed class SqliteFault(int code, string message) : DynRdException(message)
{
    public const int Interrupted = 9;

    public int Code => code;
}

/// <summary>A SQLite connection without ADO.NET, for per-row work and for the loadable extension.</summary>
internal sealed unsafe class Connection : IDisposable
{
    private readonly bool owned;

    /// <summary>Borrows a connection that someone else closes.</summary>
    public Connection(nint handle) => Handle = handle;

    private Connection(nint handle, bool owned)
        : this(handle) => this.owned = owned;

    public nint Handle { get; private set; }

    public bool InTransaction => Api.GetAutocommit(Handle) == 0;

    /// <summary>How many bytes into its SQL the latest error lies; −1 if it has no place.</summary>
    public int ErrorOffset => Api.ErrorOffset(Handle);

    /// <summary>Borrows an open ADO.NET connection.</summary>
    public static Connection Of(SqliteConnection connection) =>
        new(
            connection.Handle?.DangerousGetHandle()
                ?? throw new InvalidOperationException("The connection must be open.")
        );

    /// <summary>A private database for one thread at a time. It spills to a file that SQLite unlinks at once, so even a kill leaves none.</summary>
    public static Connection OpenScratch()
    {
        const int ReadWrite = 0x2,
            Create = 0x4,
            NoMutex = 0x8000;
        nint handle;
        byte noName = 0;
        int code = Api.OpenV2(&noName, &handle, ReadWrite | Create | NoMutex, null);
        var connection = new Connection(handle, owned: true);
        try
        {
            connection.Check(code);
            connection.Run(
                "PRAGMA temp_store = FILE; PRAGMA page_size = 65536; PRAGMA cache_size = -4096; PRAGMA journal_mode = OFF; PRAGMA secure_delete = OFF"
            );
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    /// <summary>Prepares a text that holds exactly one statement.</summary>
    public Statement Prepare(string sql)
    {
        ReadOnlySpan<byte> rest = Terminated(sql);
        Statement statement = PrepareNext(ref rest) ?? throw new DynRdException("The SQL holds no statement.");
        try
        {
            using Statement? second = PrepareNext(ref rest);
            return second is null
                ? statement
                : throw new DynRdException("The SQL holds more than one statement: give one.");
        }
        catch
        {
            statement.Dispose();
            throw;
        }
    }

    /// <summary>Prepares the first statement of a script from <see cref="Terminated"/> and moves past it; null when none is left.</summary>
    public Statement? PrepareNext(ref ReadOnlySpan<byte> script)
    {
        while (script[0] != 0)
        {
            fixed (byte* start = script)
            {
                nint handle;
                byte* tail;
                Check(Api.PrepareV2(Handle, start, script.Length, &handle, &tail));
                script = script[(int)(tail - start)..];
                if (handle != 0)
                    return new Statement(this, handle);
            }
        }

        return null;
    }

    /// <summary>Runs statements to their end, ignoring any rows.</summary>
    public void Run(string sql)
    {
        ReadOnlySpan<byte> rest = Terminated(sql);
        while (PrepareNext(ref rest) is { } statement)
        {
            using (statement)
                statement.Run();
        }
    }

    /// <summary>Until disposed, cancelling stops whatever statement is running; nothing else can stop one that yields no rows.</summary>
    public CancellationTokenRegistration InterruptOn(CancellationToken cancellation) =>
        cancellation.Register(() => Api.Interrupt(Handle));

    public void Dispose()
    {
        if (owned)
            Api.CloseV2(Handle);
        Handle = 0;
    }

    /// <summary>The one place where a result code becomes an exception.</summary>
    public void Check(int code)
    {
        const int InputOutput = 10,
            Full = 13,
            CannotOpen = 14;
        if (code == 0)
            return;
        string message = Marshal.PtrToStringUTF8((nint)Api.Errmsg(Handle)) ?? "out of memory";
        throw new SqliteFault(
            code & 0xFF,
            (code & 0xFF) is InputOutput or Full or CannotOpen
                ? $"{message}. Free some space on the database's disk and in the temporary folder (TMPDIR), then run again."
                : message
        );
    }

    /// <summary>UTF-8 with the closing zero that C expects.</summary>
    public static byte[] Terminated(string text) =>
        text.Contains('\0', StringComparison.Ordinal)
            ? throw new DynRdException(
                "SQL text and names cannot hold a NUL character. If this came from a file, save it as UTF-8."
            )
            : Encoding.UTF8.GetBytes(text + '\0');
}
