using System.Runtime.InteropServices;

namespace DynRd.Sql.Native;

/// <summary>
/// The start of sqlite3_index_info, in which SQLite proposes a way to read a virtual table and the table replies. As in
/// C, a truth is 0 or 1.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct IndexInfo
{
    // The proposal.
    public int ConstraintCount;
    public Constraint* Constraints;
    public int OrderCount;
    public OrderTerm* Order;

    // The reply, with one use for each constraint.
    public ConstraintUse* Uses;
    public int IndexNumber;
    public nint IndexText;
    public int FreeIndexText;
    public int OrderConsumed;
    public double Cost;

    /// <summary>A condition on a column. It is usable if its value is known before the table is read.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct Constraint
    {
        /// <summary>SQLITE_INDEX_CONSTRAINT_EQ.</summary>
        public const byte Equal = 2;

        public int Column;
        public byte Operator;
        public byte Usable;
        public int TermOffset;
    }

    /// <summary>A term of ORDER BY.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct OrderTerm
    {
        public int Column;
        public byte Descending;
    }

    /// <summary>Which argument, from 1, takes a constraint's value, and whether SQLite may omit its own test.</summary>
    [StructLayout(LayoutKind.Sequential)]
    public struct ConstraintUse
    {
        public int Argument;
        public byte Omit;
    }
}
