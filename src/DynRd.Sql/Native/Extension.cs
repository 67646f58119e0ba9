using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DynRd.Sql.Hosts;
using DynRd.Statistics;

namespace DynRd.Sql.Native;

/// <summary>The entry point of the loadable extension, which SQLite calls once for each connection that loads it.</summary>
internal static unsafe class Extension
{
    private const int OldestHost = 3_040_000;

    private static readonly Lock Gate = new();

    [UnmanagedCallersOnly(EntryPoint = "sqlite3_dynrd_init", CallConvs = [typeof(CallConvCdecl)])]
    private static int Load(nint connection, byte** error, nint* routines)
    {
        const int Error = 1,
            LoadPermanently = 256;
        const int VersionSlot = 67,
            MallocSlot = 68;
        try
        {
            // An older host's table of routines ends before the last one that Api reads.
            if (((delegate* unmanaged[Cdecl]<int>)routines[VersionSlot])() < OldestHost)
                throw new DynRdException("it needs SQLite 3.40 or later. Update the program that loads it.");
            Adopt(routines);
            FunctionList.Register(new Connection(connection));

            // The runtime inside this library cannot be unloaded.
            return LoadPermanently;
        }
        catch (Exception fault)
        {
            string cause = fault is DynRdException ? fault.Message : fault.GetType().Name;
            if (error is not null)
            {
                *error = Library.Message(
                    $"dynrd: {cause}",
                    (delegate* unmanaged[Cdecl]<int, void*>)routines[MallocSlot]
                );
            }

            return Error;
        }
    }

    private static void Adopt(nint* routines)
    {
        lock (Gate)
        {
            // One copy of SQLite would crash on another's connections.
            if (Library.HostRoutines is not null && Library.HostRoutines != routines)
            {
                throw new DynRdException(
                    "another copy of SQLite in this process has loaded it. Load a copy of the file from another folder."
                );
            }

            Library.HostRoutines = routines;
        }
    }
}
