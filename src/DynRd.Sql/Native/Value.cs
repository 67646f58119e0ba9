using System.Runtime.InteropServices;
using System.Text;

namespace DynRd.Sql.Native;

/// <summary>
/// An argument or a column, valid until SQLite moves on. Reading it as the wrong class converts it silently, so check
/// <see cref="Class"/> first.
/// </summary>
internal readonly unsafe ref struct Value(nint handle)
{
    /// <summary>
    /// The tag on the .NET objects that <see cref="Statement.BindObject"/> passes through SQL. No SQL can forge it.
    /// </summary>
    public static byte* ObjectTag { get; } = (byte*)Marshal.StringToCoTaskMemUTF8("dynrd.object");

    public StorageClass Class => (StorageClass)Api.ValueType(handle);

    public double Real => Api.ValueDouble(handle);

    public long Integer => Api.ValueInt64(handle);

    // SQLite must be asked for the pointer before the length; arguments are evaluated left to right.
    public ReadOnlySpan<byte> Utf8 => new(Api.ValueText(handle), Api.ValueBytes(handle));

    public ReadOnlySpan<byte> Blob => new(Api.ValueBlob(handle), Api.ValueBytes(handle));

    public string Text => Encoding.UTF8.GetString(Utf8);

    /// <summary>The object that was bound, or null for any ordinary value.</summary>
    public object? Object
    {
        get
        {
            nint pointer = Api.ValuePointer(handle, ObjectTag);
            return pointer == 0 ? null : GCHandle.FromIntPtr(pointer).Target;
        }
    }
}
