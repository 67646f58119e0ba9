using System.Runtime.InteropServices;

namespace DynRd.Sql.Native;

/// <summary>Finds SQLite's functions.</summary>
internal static unsafe class Library
{
    private static nint bundled;

    /// <summary>The host's sqlite3_api_routines. The loadable extension sets it before anything touches <see cref="Api"/>.</summary>
    public static nint* HostRoutines { get; set; }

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
