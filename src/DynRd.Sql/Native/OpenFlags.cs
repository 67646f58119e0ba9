namespace DynRd.Sql.Native;

/// <summary>The flags of sqlite3_open_v2, by their values in sqlite3.h.</summary>
internal static class OpenFlags
{
    public const int ReadWrite = 0x2;
    public const int Create = 0x4;
    public const int NoMutex = 0x8000;
    public const int FullMutex = 0x10000;
}
