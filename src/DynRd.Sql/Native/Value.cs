using System.Runtime.InteropServices;
using System.Text;

namespace DynRd.Sql.Native;

internal enum StorageClass
{
    Integer = 1,
    Real,
    Text,
    Blob,
    Null,
}

/// <summary>An argument or a column, valid until SQLite moves on. Reading it as the wrong class converts silently: check first.</summary>
internal readonly unsafe ref struct Value(nint handle)
{
    /// <summary>The tag on the .NET objects that <see cref="Statement.BindObject"/> passes through SQL, which no SQL text can forge.</summary>
    public static byte* ObjectTag { get; } = (byte*)Marshal.StringToCoTaskMemUTF8("dynrd.object");

    public StorageClass Class => (StorageClass)Api.ValueType(handle);

    public double Real => Api.ValueDouble(handle);

    public long Integer => Api.ValueInt64(handle);

    // SQLite must be asked for the pointer before the length; arguments are evaluated left to right.
    public ReadOnlySpan<byte> Utf8 => new(Api.ValueText(handle), Api.ValueBytes(handle));

    public ReadOnlySpan<byte> Blob => new(Api.ValueBlob(handle), Api.ValueBytes(handle));

    public string Text => Encoding.UTF8.GetString(Utf8);

    /// <summary>The object that was bound, or null for any ordinary value.</summary>
    public object? Object =>
        Api.ValuePointer(handle, ObjectTag) is not 0 and var pointer ? GCHandle.FromIntPtr(pointer).Target : null;
}

/// <summary>The arguments of one call.</summary>
internal readonly unsafe ref struct Arguments(int count, nint* values)
{
    public int Count => count;

    public Value this[int index] =>
        (uint)index < (uint)count ? new(values[index]) : throw new ArgumentOutOfRangeException(nameof(index));
}
