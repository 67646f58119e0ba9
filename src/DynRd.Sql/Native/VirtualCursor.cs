using System.Runtime.InteropServices;

namespace DynRd.Sql.Native;

/// <summary>sqlite3_vtab_cursor: a statement's place in the rows of a table-valued function.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct VirtualCursor
{
    // SQLite's own field.
    public VirtualTable* Table;

    // DynRd's, which follow it.
    public nint RowsHandle;
    public long RowId;
    public bool HasRow;

    public readonly RowCursor Rows => Handles.Get<RowCursor>(RowsHandle);
}
