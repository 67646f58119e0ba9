using System.Runtime.InteropServices;

namespace DynRd.Sql.Native;

/// <summary>sqlite3_module in its first version: a virtual table's methods, null where it has none.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct TableModule
{
    public int Version;

    /// <summary>Without this, the table exists under the module's name and cannot be created.</summary>
    public void* Create;
    public delegate* unmanaged[Cdecl]<nint, nint, int, nint, VirtualTable**, nint, int> Connect;
    public delegate* unmanaged[Cdecl]<VirtualTable*, IndexInfo*, int> BestIndex;
    public delegate* unmanaged[Cdecl]<VirtualTable*, int> Disconnect;
    public void* Destroy;

    // Reading.
    public delegate* unmanaged[Cdecl]<VirtualTable*, VirtualCursor**, int> Open;
    public delegate* unmanaged[Cdecl]<VirtualCursor*, int> Close;
    public delegate* unmanaged[Cdecl]<VirtualCursor*, int, nint, int, nint*, int> Filter;
    public delegate* unmanaged[Cdecl]<VirtualCursor*, int> Next;
    public delegate* unmanaged[Cdecl]<VirtualCursor*, int> IsAtEnd;
    public delegate* unmanaged[Cdecl]<VirtualCursor*, nint, int, int> Column;
    public delegate* unmanaged[Cdecl]<VirtualCursor*, long*, int> RowId;

    // A table-valued function has none of these, but SQLite looks for them.
    public void* Update;
    public void* Begin;
    public void* Sync;
    public void* Commit;
    public void* Rollback;
    public void* FindFunction;
    public void* Rename;
}
