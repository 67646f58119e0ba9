using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DynRd.Statistics;

namespace DynRd.Sql.Native;

/// <summary>What SQLite calls for a table-valued function: a virtual table whose hidden columns are the parameters.</summary>
internal static unsafe class TableCallbacks
{
    private const int Ok = 0,
        Error = 1,
        NoMemory = 7,
        Unusable = 19;

    private static readonly nint* Module = CreateModule();

    public static void Register(Connection connection, TableFunction function)
    {
        fixed (byte* name = Connection.Terminated(function.Name))
        {
            connection.Check(
                Api.CreateModuleV2(connection.Handle, name, Module, Handles.Keep(function), Handles.Destructor)
            );
        }
    }

    // sqlite3_module, version 0. With no xCreate the table exists under the function's name and cannot be created.
    private static nint* CreateModule()
    {
        var slots = (nint*)NativeMemory.AllocZeroed(32, (nuint)sizeof(nint));
        slots[2] = (nint)(delegate* unmanaged[Cdecl]<nint, nint, int, nint, VirtualTable**, nint, int>)&Connect;
        slots[3] = (nint)(delegate* unmanaged[Cdecl]<VirtualTable*, IndexInfo*, int>)&BestIndex;
        slots[4] = (nint)(delegate* unmanaged[Cdecl]<VirtualTable*, int>)&Disconnect;
        slots[6] = (nint)(delegate* unmanaged[Cdecl]<VirtualTable*, VirtualCursor**, int>)&Open;
        slots[7] = (nint)(delegate* unmanaged[Cdecl]<VirtualCursor*, int>)&Close;
        slots[8] = (nint)(delegate* unmanaged[Cdecl]<VirtualCursor*, int, nint, int, nint*, int>)&Filter;
        slots[9] = (nint)(delegate* unmanaged[Cdecl]<VirtualCursor*, int>)&Next;
        slots[10] = (nint)(delegate* unmanaged[Cdecl]<VirtualCursor*, int>)&AtEnd;
        slots[11] = (nint)(delegate* unmanaged[Cdecl]<VirtualCursor*, nint, int, int>)&Column;
        slots[12] = (nint)(delegate* unmanaged[Cdecl]<VirtualCursor*, long*, int>)&RowId;
        return slots;
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int Connect(nint connection, nint handle, int count, nint words, VirtualTable** table, nint error)
    {
        const int Innocuous = 2,
            DirectOnly = 3;
        var function = Handles.Get<TableFunction>(handle);
        IEnumerable<string> columns = function
            .Columns.Select(SqlText.Name)
            .Concat(function.Parameters.Select(p => $"{SqlText.Name(p)} HIDDEN"));
        fixed (byte* schema = Connection.Terminated($"CREATE TABLE x({string.Join(", ", columns)})"))
        {
            if (Api.DeclareVtab(connection, schema) is not Ok and int code)
                return code;
        }

        Api.VtabConfig(connection, function.Traits.HasFlag(Traits.Innocuous) ? Innocuous : DirectOnly);
        if ((*table = (VirtualTable*)Api.Malloc(sizeof(VirtualTable))) is null)
            return NoMemory;
        **table = new() { Function = handle, Connection = connection };
        return Ok;
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int BestIndex(VirtualTable* table, IndexInfo* plan)
    {
        const byte Equal = 2;
        var function = Handles.Get<TableFunction>(table->Function);
        int given = 0,
            named = 0;
        for (int i = 0; i < plan->ConstraintCount; i++)
        {
            int parameter = plan->Constraints[i].Column - function.Columns.Length;
            if (parameter < 0 || plan->Constraints[i].Operator != Equal)
                continue;
            named |= 1 << parameter;
            if (plan->Constraints[i].Usable == 0 || (given & (1 << parameter)) != 0)
                continue;
            given |= 1 << parameter;
            plan->Uses[i] = new() { Argument = parameter + 1, Omit = 1 };
        }

        // SQLite also asks about each branch of an OR, without the arguments. So a missing one is an error only in a plan that runs.
        if (named != (1 << function.Parameters.Length) - 1)
        {
            new Span<IndexInfo.ConstraintUse>(plan->Uses, plan->ConstraintCount).Clear();
            plan->Cost = 1e50;
            return Ok;
        }

        bool sorted = plan->OrderCount <= function.Order.Length;
        for (int i = 0; sorted && i < plan->OrderCount; i++)
            sorted = function.Order[i] == (plan->Order[i].Column, plan->Order[i].Descending != 0);
        plan->OrderConsumed = sorted ? 1 : 0;

        // A high cost keeps the function in the outer loop of a join, so that it runs once.
        plan->Cost = 1e12;
        return given == named ? Ok : Unusable;
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int Disconnect(VirtualTable* table)
    {
        Api.Free(table->Error);
        Api.Free(table);
        return Ok;
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int Open(VirtualTable* table, VirtualCursor** cursor)
    {
        if ((*cursor = (VirtualCursor*)Api.Malloc(sizeof(VirtualCursor))) is null)
            return NoMemory;
        **cursor = new() { Table = table, AtEnd = 1 };
        return Ok;
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int Close(VirtualCursor* cursor)
    {
        Handles.Free(cursor->Rows);
        Api.Free(cursor);
        return Ok;
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int Filter(VirtualCursor* cursor, int plan, nint planText, int count, nint* values)
    {
        try
        {
            var function = Handles.Get<TableFunction>(cursor->Table->Function);
            if (count != function.Parameters.Length)
                throw new DynRdException($"it needs the arguments ({string.Join(", ", function.Parameters)}).");
            RowCursor rows = function.Open(new(cursor->Table->Connection), new(count, values));
            Handles.Free(cursor->Rows);
            (cursor->Rows, cursor->RowId) = (Handles.Keep(rows), 0);
        }
        catch (Exception fault)
        {
            return Fail(cursor->Table, fault);
        }

        return Advance(cursor);
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int Next(VirtualCursor* cursor) => Advance(cursor);

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int AtEnd(VirtualCursor* cursor) => cursor->AtEnd;

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int Column(VirtualCursor* cursor, nint context, int index)
    {
        try
        {
            if (index < Handles.Get<TableFunction>(cursor->Table->Function).Columns.Length)
                Handles.Get<RowCursor>(cursor->Rows).Column(index, new(context));
            return Ok;
        }
        catch (Exception fault)
        {
            return Fail(cursor->Table, fault);
        }
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static int RowId(VirtualCursor* cursor, long* id)
    {
        *id = cursor->RowId;
        return Ok;
    }

    private static int Advance(VirtualCursor* cursor)
    {
        try
        {
            cursor->AtEnd = Handles.Get<RowCursor>(cursor->Rows).MoveNext() ? 0 : 1;
            cursor->RowId++;
            return Ok;
        }
        catch (Exception fault)
        {
            return Fail(cursor->Table, fault);
        }
    }

    private static int Fail(VirtualTable* table, Exception fault)
    {
        Api.Free(table->Error);
        if (
            (table->Error = Library.Message(Handles.Get<TableFunction>(table->Function).Explain(fault), Api.Malloc))
            is null
        )
        {
            return NoMemory;
        }

        return fault is OperationCanceledException or SqliteFault { Code: SqliteFault.Interrupted }
            ? SqliteFault.Interrupted
            : Error;
    }
}
