namespace DynRd.Sql.Native;

/// <summary>The result codes of sqlite3.h that DynRd gives or tells apart.</summary>
internal static class ResultCode
{
    public const int Ok = 0;
    public const int Error = 1;
    public const int NoMemory = 7;
    public const int Interrupt = 9;
    public const int InputOutput = 10;
    public const int Full = 13;
    public const int CannotOpen = 14;
    public const int Constraint = 19;
    public const int Row = 100;
    public const int Done = 101;
    public const int OkLoadPermanently = 256;

    /// <summary>The primary code, which is the low byte of an extended one.</summary>
    public static int Primary(int code) => code & 0xFF;
}
