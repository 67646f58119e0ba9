using DynRd.Statistics;

namespace DynRd.Sql.Native;

/// <summary>An error from SQLite, with its primary result code.</summary>
internal sealed class SqliteFault(int code, string message) : DynRdException(message)
{
    public const int Interrupted = ResultCode.Interrupt;

    public int Code => code;
}
