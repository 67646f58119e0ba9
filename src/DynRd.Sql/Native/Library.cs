using System.Runtime.InteropServices;
using System.Text;

namespace DynRd.Sql.Native;

/// <summary>The SQLite library in use: the bundled one, or the host's.</summary>
internal static unsafe class Library
{
    private static nint bundled;

    /// <summary>The host's sqlite3_api_routines. The loadable extension sets it before anything touches <see cref="Api"/>.</summary>
    public static nint* HostRoutines { get; set; }

    /// <summary>Whether connections may work on several threads at once. A host can rule that out when built, or when it starts.</summary>
    public static bool AllowsThreads()
    {
        const int ReadWrite = 0x2,
            FullMutex = 0x10000;
        nint probe;
        fixed (byte* name = ":memory:\0"u8)
        {
            bool locks = Api.OpenV2(name, &probe, ReadWrite | FullMutex, null) == 0 && Api.DbMutex(probe) != 0;
            Api.CloseV2(probe);
            return locks;
        }
    }

    /// <summary>A text for SQLite to free; null if <paramref name="allocate"/>, its sqlite3_malloc, has no room.</summary>
    public static byte* Message(string text, delegate* unmanaged[Cdecl]<int, void*> allocate)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text + '\0');
        var copy = (byte*)allocate(bytes.Length);
        if (copy is not null)
            bytes.CopyTo(new Span<byte>(copy, bytes.Length));
        return copy;
    }

    /// <param name="name">The function's name after <c>sqlite3_</c>.</param>
    /// <param name="slot">Its place in sqlite3_api_routines, to which SQLite only ever appends.</param>
    public static nint Find(string name, int slot)
    {
        if (HostRoutines is not null)
            return HostRoutines[slot];
        if (bundled == 0)
            bundled = NativeLibrary.Load("e_sqlite3", typeof(Library).Assembly, null);
        return NativeLibrary.GetExport(bundled, "sqlite3_" + name);
    }
}
