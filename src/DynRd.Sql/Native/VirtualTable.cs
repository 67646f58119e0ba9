using System.Runtime.InteropServices;

namespace DynRd.Sql.Native;

/// <summary>sqlite3_vtab: a table-valued function on one connection.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct VirtualTable
{
    // SQLite's own fields.
    public TableModule* Module;
    public int References;
    public byte* Error;

    // DynRd's, which follow them.
    public nint FunctionHandle;
    public nint Connection;

    public readonly TableFunction Function => Handles.Get<TableFunction>(FunctionHandle);
}
