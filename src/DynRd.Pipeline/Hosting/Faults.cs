using DynRd.Sql.Native;
using DynRd.Statistics;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace DynRd.Pipeline.Hosting;

/// <summary>Says what went wrong in words that are safe to print, log and store.</summary>
internal static class Faults
{
    public static Message Explain(Exception fault) =>
        fault switch
        {
            DynRdException ours => ours.Explanation,
            AggregateException { InnerException: { } inner } => Explain(inner),
            OperationCanceledException => "Interrupted.",
            SqliteException sqlite => WithoutValues(sqlite) + Remedy(sqlite.SqliteErrorCode),
            IOException or UnauthorizedAccessException =>
                $"{fault.Message.TrimEnd('.')}. Check the path, its permissions and the free space on its disk.",
            _ => Internal(fault),
        };

    // ADO.NET words it as: SQLite Error 19: 'the message'.
    private static string WithoutValues(SqliteException fault)
    {
        if (fault.Message.Split('\'', count: 2) is not [string start, [.. string message, '\'', '.']])
            return fault.Message;
        return $"{start}'{FaultText.WithoutValues(fault.SqliteErrorCode, message, isInSchema: _ => false)}'.";
    }

    // A library's message may quote the data that it failed on, so only its type and origin are shown.
    private static string Internal(Exception fault)
    {
        string origin = $"{fault.TargetSite?.DeclaringType?.Name}.{fault.TargetSite?.Name}";
        return $"An internal fault in DynRd ({fault.GetType().Name} in {origin}). "
            + "Please report it with the command that you ran.";
    }

    private static string Remedy(int sqliteCode) =>
        sqliteCode switch
        {
            SQLITE_BUSY => " Another program is writing to the database: try again when it has finished.",
            SQLITE_FULL or SQLITE_IOERR =>
                " Free some space on the database's disk and in the temporary folder (TMPDIR), then run again; "
                    + "nothing stored was lost.",
            SQLITE_READONLY or SQLITE_CANTOPEN => " Check that the file and its folder exist and may be written.",
            SQLITE_NOTADB or SQLITE_CORRUPT =>
                " The file is not a sound SQLite database: check the path, or restore a backup.",
            _ => "",
        };
}
