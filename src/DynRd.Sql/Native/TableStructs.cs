using System.Runtime.InteropServices;

namespace DynRd.Sql.Native;

/// <summary>sqlite3_vtab, followed by our own fields.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct VirtualTable
{
    public nint Module;
    public int References;
    public byte* Error;
    public nint Function;
    public nint Connection;
}

/// <summary>sqlite3_vtab_cursor, followed by our own fields.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct VirtualCursor
{
    public VirtualTable* Table;
    public nint Rows;
    public long RowId;
    public int AtEnd;
}

/// <summary>The start of sqlite3_index_info.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct IndexInfo
{
    public int ConstraintCount;
    public Constraint* Constraints;
    public int OrderCount;
    public OrderTerm* Order;
    public ConstraintUse* Uses;
    public int IndexNumber;
    public nint IndexText;
    public int FreeIndexText;
    public int OrderConsumed;
    public double Cost;

    [StructLayout(LayoutKind.Sequential)]
    public struct Constraint
    {
        public int Column;
        public byte Operator;
        public byte Usable;
        public int TermOffset;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct OrderTerm
    {
        public int Column;
        public byte Descending;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ConstraintUse
    {
        public int Argument;
        public byte Omit;
    }
}
