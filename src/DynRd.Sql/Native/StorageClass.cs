namespace DynRd.Sql.Native;

/// <summary>The types of value that SQLite holds, by their codes in sqlite3.h.</summary>
internal enum StorageClass
{
    Integer = 1,
    Real,
    Text,
    Blob,
    Null,
}
