using System.Runtime.InteropServices;
using System.Text;

namespace DynRd.Sql.Native;

/// <summary>A prepared statement. Parameters count from 1 and columns from 0, as in SQLite.</summary>
internal sealed unsafe class Statement(Connection connection, nint handle) : IDisposable
{
    private const int Row = 100,
        Done = 101;

    private GCHandle bound;

    public nint Handle => handle;

    public int ColumnCount => Api.ColumnCount(handle);

    /// <summary>Whether it leaves every database as it is. BEGIN and COMMIT count as doing so.</summary>
    public bool IsReadOnly => Api.StatementReadOnly(handle) != 0;

    /// <summary>A column of the current row.</summary>
    public Value this[int column] => new(Api.ColumnValue(handle, column));

    public string[] ColumnNames() =>
        [
            .. Enumerable
                .Range(0, ColumnCount)
                .Select(column => Marshal.PtrToStringUTF8((nint)Api.ColumnName(handle, column)) ?? ""),
        ];

    /// <summary>Each parameter as it is written, such as <c>:cutoff</c> or <c>?</c>.</summary>
    public string[] ParameterNames() =>
        [
            .. Enumerable
                .Range(1, Api.BindParameterCount(handle))
                .Select(parameter => Marshal.PtrToStringUTF8((nint)Api.BindParameterName(handle, parameter)) ?? "?"),
        ];

    /// <summary>NaN becomes NULL.</summary>
    public void Bind(int parameter, double value) => Check(Api.BindDouble(handle, parameter, value));

    public void Bind(int parameter, long value) => Check(Api.BindInt64(handle, parameter, value));

    public void BindNull(int parameter) => Check(Api.BindNull(handle, parameter));

    public void Bind(int parameter, string text) => BindUtf8(parameter, Encoding.UTF8.GetBytes(text));

    public void BindUtf8(int parameter, ReadOnlySpan<byte> text)
    {
        // A null pointer would bind NULL, not the empty text.
        fixed (byte* start = text.IsEmpty ? " "u8 : text)
            Check(Api.BindText(handle, parameter, start, text.Length, Api.Copy));
    }

    public void BindBlob(int parameter, ReadOnlySpan<byte> bytes)
    {
        fixed (byte* start = bytes.IsEmpty ? " "u8 : bytes)
            Check(Api.BindBlob(handle, parameter, start, bytes.Length, Api.Copy));
    }

    /// <summary>Hands one .NET object to the functions in this statement, which read it as <see cref="Value.Object"/>.</summary>
    public void BindObject(int parameter, object value)
    {
        if (bound.IsAllocated)
            bound.Target = value;
        else
            bound = GCHandle.Alloc(value);
        Check(Api.BindPointer(handle, parameter, GCHandle.ToIntPtr(bound), Value.ObjectTag, 0));
    }

    /// <summary>Moves to the next row. After the last, the statement is ready to run again.</summary>
    public bool Step()
    {
        int code = Api.Step(handle);
        if (code == Row)
            return true;
        if (code != Done)
            connection.Check(code);
        Reset();
        return false;
    }

    /// <summary>Runs to the end, ignoring any rows.</summary>
    public void Run()
    {
        while (Step()) { }
    }

    public void Reset() => Api.Reset(handle);

    public void Dispose()
    {
        Api.FinalizeStatement(handle);
        handle = 0;
        if (bound.IsAllocated)
            bound.Free();
    }

    private void Check(int code)
    {
        if (code != 0)
            connection.Check(code);
    }
}
