using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DynRd.Sql.Native;

/// <summary>.NET objects as pointers that SQLite can hold.</summary>
internal static unsafe class Handles
{
    /// <summary>The destructor to give SQLite with a pointer from <see cref="Keep"/>.</summary>
    public static void* Destructor => (delegate* unmanaged[Cdecl]<nint, void>)&Destroy;

    public static nint Keep(object value) => GCHandle.ToIntPtr(GCHandle.Alloc(value));

    public static T Get<T>(nint pointer)
        where T : class => Unsafe.As<T>(GCHandle.FromIntPtr(pointer).Target!);

    public static void Free(nint pointer)
    {
        if (pointer != 0)
            GCHandle.FromIntPtr(pointer).Free();
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Destroy(nint pointer) => Free(pointer);
}
