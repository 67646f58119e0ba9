using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DynRd.Sql.Native;

/// <summary>.NET objects as pointers that SQLite can hold.</summary>
internal static unsafe class Handles
{
    /// <summary>The destructor to give SQLite with a pointer from <see cref="Keep"/>.</summary>
    public static void* Destructor => (delegate* unmanaged[Cdecl]<nint, void>)&Destroy;

    /// <summary>Keeps an object alive until its pointer is given to <see cref="Free"/>.</summary>
    public static nint Keep(object value) => GCHandle<object>.ToIntPtr(new GCHandle<object>(value));

    /// <summary>The object behind a pointer. Its type is not checked, since this runs for every row.</summary>
    public static T Get<T>(nint pointer)
        where T : class => Unsafe.As<T>(GCHandle<object>.FromIntPtr(pointer).Target);

    public static void Free(nint pointer)
    {
        if (pointer != 0)
            GCHandle<object>.FromIntPtr(pointer).Dispose();
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static void Destroy(nint pointer) => Free(pointer);
}
