using DynRd.Sql.Native;

namespace DynRd.Pipeline.Storage;

/// <summary>Binds a statement's parameters in order. Each call gives the binder for the next one.</summary>
internal readonly struct RowBinder(Statement statement, int parameter = 1)
{
    private RowBinder Next => new(statement, parameter + 1);

    public RowBinder Text(string? text)
    {
        if (text is null)
            return Null();
        statement.Bind(parameter, text);
        return Next;
    }

    public RowBinder Integer(long? number)
    {
        if (number is null)
            return Null();
        statement.Bind(parameter, number.Value);
        return Next;
    }

    public RowBinder Real(double? number)
    {
        if (number is null)
            return Null();
        statement.Bind(parameter, number.Value);
        return Next;
    }

    public RowBinder Blob(ReadOnlySpan<byte> bytes)
    {
        statement.BindBlob(parameter, bytes);
        return Next;
    }

    /// <summary>As ISO 8601 text, to the second and without an offset.</summary>
    public RowBinder Time(DateTime? time)
    {
        Span<byte> text = stackalloc byte["yyyy-MM-ddTHH:mm:ss".Length];
        if (time is null || !time.Value.TryFormat(text, out _, "s", provider: null))
            return Null();
        statement.BindUtf8(parameter, text);
        return Next;
    }

    private RowBinder Null()
    {
        statement.BindNull(parameter);
        return Next;
    }
}
