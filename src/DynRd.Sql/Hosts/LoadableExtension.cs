using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DynRd.Sql.Native;

namespace DynRd.Sql.Hosts;

/// <summary>The entry point of dynrd.so, which SQLite calls once for each connection that loads it.</summary>
internal static class LoadableExtension
{
    [UnmanagedCallersOnly(EntryPoint = "sqlite3_dynrd_init", CallConvs = [typeof(CallConvCdecl)])]
    public static int Initialise(nint connection, nint error, nint routines) =>
        ExtensionLoader.Load(connection, error, routines, FunctionList.Register);
}
