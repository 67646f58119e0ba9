using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using unsafe AnswerCallback = delegate* unmanaged[Cdecl]<nint, void>;
using unsafe RowCallback = delegate* unmanaged[Cdecl]<nint, int, nint*, void>;

namespace DynRd.Sql.Native;

/// <summary>What SQLite calls for scalar, aggregate and window functions. An exception that left one of these would kill the process.</summary>
internal static unsafe class FunctionCallbacks
{
    private const int Utf8 = 1;

    public static void Register(Connection connection, ScalarFunction function)
    {
        fixed (byte* name = Connection.Terminated(function.Name))
        {
            connection.Check(
                Api.CreateFunctionV2(
                    connection.Handle,
                    name,
                    function.Arity,
                    Utf8 | (int)function.Traits,
                    Handles.Keep(function),
                    (RowCallback)(&Call),
                    null,
                    null,
                    Handles.Destructor
                )
            );
        }
    }

    public static void Register(Connection connection, AggregateFunction function)
    {
        fixed (byte* name = Connection.Terminated(function.Name))
        {
            connection.Check(
                Api.CreateWindowFunction(
                    connection.Handle,
                    name,
                    function.Arity,
                    Utf8 | (int)function.Traits,
                    Handles.Keep(function),
                    (RowCallback)(&Step),
                    (AnswerCallback)(&Final),
                    function.IsWindow ? (AnswerCallback)(&Current) : null,
                    function.IsWindow ? (RowCallback)(&Inverse) : null,
                    Handles.Destructor
                )
            );
        }
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Call(nint context, int count, nint* values)
    {
        try
        {
            Handles.Get<ScalarFunction>(Api.UserData(context)).Body(new(count, values), new(context));
        }
        catch (Exception fault)
        {
            Fail(context, fault);
        }
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Step(nint context, int count, nint* values)
    {
        try
        {
            State(context).Step(new(count, values));
        }
        catch (Exception fault)
        {
            Fail(context, fault);
        }
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Inverse(nint context, int count, nint* values)
    {
        try
        {
            State(context).Inverse(new(count, values));
        }
        catch (Exception fault)
        {
            Fail(context, fault);
        }
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Current(nint context) => Answer(context);

    // SQLite calls this once for every state that it made, even when the statement fails or is abandoned.
    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Final(nint context) => Handles.Free(Answer(context));

    private static nint Answer(nint context)
    {
        nint state = (nint*)Api.AggregateContext(context, 0) is not null and var slot ? *slot : 0;
        try
        {
            if (state != 0)
                Handles.Get<Aggregate>(state).Answer(new(context));
        }
        catch (Exception fault)
        {
            Fail(context, fault);
        }

        return state;
    }

    private static Aggregate State(nint context)
    {
        var slot = (nint*)Api.AggregateContext(context, sizeof(nint));
        if (slot is null)
            throw new InsufficientMemoryException();
        if (*slot == 0)
            *slot = Handles.Keep(Handles.Get<AggregateFunction>(Api.UserData(context)).Create());
        return Handles.Get<Aggregate>(*slot);
    }

    private static void Fail(nint context, Exception fault) =>
        new Result(context).Fail(Handles.Get<SqlFunction>(Api.UserData(context)).Explain(fault));
}
