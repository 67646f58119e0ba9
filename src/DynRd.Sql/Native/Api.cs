namespace DynRd.Sql.Native;

/// <summary>
/// SQLite's C functions: those of the bundled library in a .NET process, and the host's own in the loadable extension.
/// Calls that neither block nor call back skip the garbage collector's transition, which costs more than they do.
/// </summary>
internal static unsafe class Api
{
    /// <summary>SQLITE_TRANSIENT: SQLite copies the bytes.</summary>
    public const nint Copy = -1;

    // Keeps the fields below from being read before an extension has been handed its host's functions.
    static Api() { }

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, int, void*> AggregateContext =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, int, void*>)Library.Find("aggregate_context", 0);

    public static readonly delegate* unmanaged[Cdecl]<nint, int, byte*, int, nint, int> BindBlob =
        (delegate* unmanaged[Cdecl]<nint, int, byte*, int, nint, int>)Library.Find("bind_blob", 2);

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, int, double, int> BindDouble =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, int, double, int>)Library.Find("bind_double", 3);

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, int, long, int> BindInt64 =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, int, long, int>)Library.Find("bind_int64", 5);

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, int, int> BindNull =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, int, int>)Library.Find("bind_null", 6);

    public static readonly delegate* unmanaged[Cdecl]<nint, int> BindParameterCount = (delegate* unmanaged[Cdecl]<
        nint,
        int>)
        Library.Find("bind_parameter_count", 7);

    public static readonly delegate* unmanaged[Cdecl]<nint, int, byte*> BindParameterName = (delegate* unmanaged[Cdecl]<
        nint,
        int,
        byte*>)
        Library.Find("bind_parameter_name", 9);

    public static readonly delegate* unmanaged[Cdecl]<nint, int, nint, byte*, nint, int> BindPointer =
        (delegate* unmanaged[Cdecl]<nint, int, nint, byte*, nint, int>)Library.Find("bind_pointer", 219);

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, int, byte*, int, nint, int> BindText =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, int, byte*, int, nint, int>)
            Library.Find("bind_text", 10);

    public static readonly delegate* unmanaged[Cdecl]<nint, void*, nint, int> BusyHandler = (delegate* unmanaged[Cdecl]<
        nint,
        void*,
        nint,
        int>)
        Library.Find("busy_handler", 13);

    public static readonly delegate* unmanaged[Cdecl]<nint, int> CloseV2 = (delegate* unmanaged[Cdecl]<nint, int>)
        Library.Find("close_v2", 179);

    public static readonly delegate* unmanaged[Cdecl]<nint, int> ColumnCount = (delegate* unmanaged[Cdecl]<nint, int>)
        Library.Find("column_count", 22);

    public static readonly delegate* unmanaged[Cdecl]<nint, int, byte*> ColumnName = (delegate* unmanaged[Cdecl]<
        nint,
        int,
        byte*>)
        Library.Find("column_name", 30);

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, int, nint> ColumnValue =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, int, nint>)Library.Find("column_value", 39);

    public static readonly delegate* unmanaged[Cdecl]<
        nint,
        byte*,
        int,
        int,
        nint,
        void*,
        void*,
        void*,
        void*,
        int> CreateFunctionV2 = (delegate* unmanaged[Cdecl]<
        nint,
        byte*,
        int,
        int,
        nint,
        void*,
        void*,
        void*,
        void*,
        int>)
        Library.Find("create_function_v2", 162);

    public static readonly delegate* unmanaged[Cdecl]<nint, byte*, void*, nint, void*, int> CreateModuleV2 =
        (delegate* unmanaged[Cdecl]<nint, byte*, void*, nint, void*, int>)Library.Find("create_module_v2", 119);

    public static readonly delegate* unmanaged[Cdecl]<
        nint,
        byte*,
        int,
        int,
        nint,
        void*,
        void*,
        void*,
        void*,
        void*,
        int> CreateWindowFunction = (delegate* unmanaged[Cdecl]<
        nint,
        byte*,
        int,
        int,
        nint,
        void*,
        void*,
        void*,
        void*,
        void*,
        int>)
        Library.Find("create_window_function", 239);

    public static readonly delegate* unmanaged[Cdecl]<nint, nint> DbMutex = (delegate* unmanaged[Cdecl]<nint, nint>)
        Library.Find("db_mutex", 164);

    public static readonly delegate* unmanaged[Cdecl]<nint, byte*, int> DeclareVtab = (delegate* unmanaged[Cdecl]<
        nint,
        byte*,
        int>)
        Library.Find("declare_vtab", 50);

    public static readonly delegate* unmanaged[Cdecl]<nint, byte*> Errmsg = (delegate* unmanaged[Cdecl]<nint, byte*>)
        Library.Find("errmsg", 53);

    public static readonly delegate* unmanaged[Cdecl]<nint, int> ErrorOffset = (delegate* unmanaged[Cdecl]<nint, int>)
        Library.Find("error_offset", 256);

    public static readonly delegate* unmanaged[Cdecl]<nint, int> FinalizeStatement = (delegate* unmanaged[Cdecl]<
        nint,
        int>)
        Library.Find("finalize", 57);

    public static readonly delegate* unmanaged[Cdecl]<void*, void> Free = (delegate* unmanaged[Cdecl]<void*, void>)
        Library.Find("free", 58);

    public static readonly delegate* unmanaged[Cdecl]<nint, int> GetAutocommit = (delegate* unmanaged[Cdecl]<nint, int>)
        Library.Find("get_autocommit", 60);

    public static readonly delegate* unmanaged[Cdecl]<nint, void> Interrupt = (delegate* unmanaged[Cdecl]<nint, void>)
        Library.Find("interrupt", 64);

    public static readonly delegate* unmanaged[Cdecl]<int, void*> Malloc = (delegate* unmanaged[Cdecl]<int, void*>)
        Library.Find("malloc", 68);

    public static readonly delegate* unmanaged[Cdecl]<byte*, nint*, int, byte*, int> OpenV2 =
        (delegate* unmanaged[Cdecl]<byte*, nint*, int, byte*, int>)Library.Find("open_v2", 135);

    public static readonly delegate* unmanaged[Cdecl]<nint, byte*, int, nint*, byte**, int> PrepareV2 =
        (delegate* unmanaged[Cdecl]<nint, byte*, int, nint*, byte**, int>)Library.Find("prepare_v2", 116);

    public static readonly delegate* unmanaged[Cdecl]<nint, int> Reset = (delegate* unmanaged[Cdecl]<nint, int>)
        Library.Find("reset", 77);

    public static readonly delegate* unmanaged[Cdecl]<nint, byte*, int, nint, void> ResultBlob =
        (delegate* unmanaged[Cdecl]<nint, byte*, int, nint, void>)Library.Find("result_blob", 78);

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, double, void> ResultDouble =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, double, void>)Library.Find("result_double", 79);

    public static readonly delegate* unmanaged[Cdecl]<nint, byte*, int, void> ResultError = (delegate* unmanaged[Cdecl]<
        nint,
        byte*,
        int,
        void>)
        Library.Find("result_error", 80);

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, long, void> ResultInt64 =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, long, void>)Library.Find("result_int64", 83);

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, void> ResultNull =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, void>)Library.Find("result_null", 84);

    public static readonly delegate* unmanaged[Cdecl]<nint, byte*, int, nint, void> ResultText =
        (delegate* unmanaged[Cdecl]<nint, byte*, int, nint, void>)Library.Find("result_text", 85);

    public static readonly delegate* unmanaged[Cdecl]<nint, int> Step = (delegate* unmanaged[Cdecl]<nint, int>)
        Library.Find("step", 94);

    public static readonly delegate* unmanaged[Cdecl]<nint, int> StatementReadOnly = (delegate* unmanaged[Cdecl]<
        nint,
        int>)
        Library.Find("stmt_readonly", 185);

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, nint> UserData =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, nint>)Library.Find("user_data", 101);

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, byte*> ValueBlob =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, byte*>)Library.Find("value_blob", 102);

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, int> ValueBytes =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, int>)Library.Find("value_bytes", 103);

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, double> ValueDouble =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, double>)Library.Find("value_double", 105);

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, long> ValueInt64 =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, long>)Library.Find("value_int64", 107);

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, byte*, nint> ValuePointer =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, byte*, nint>)Library.Find("value_pointer", 221);

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, byte*> ValueText =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, byte*>)Library.Find("value_text", 109);

    public static readonly delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, int> ValueType =
        (delegate* unmanaged[Cdecl, SuppressGCTransition]<nint, int>)Library.Find("value_type", 113);

    // Variadic in C. That is harmless only for the settings that take no further argument: some platforms pass those on the stack.
    public static readonly delegate* unmanaged[Cdecl]<nint, int, int> VtabConfig = (delegate* unmanaged[Cdecl]<
        nint,
        int,
        int>)
        Library.Find("vtab_config", 177);
}
