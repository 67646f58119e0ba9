namespace DynRd.Pipeline.Hosting;

/// <summary>What the process returns, which scripts and schedulers rely on.</summary>
internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadUsage = 2;
    public const int DiagnosticFailed = 3;

    /// <summary>The shell's convention for Ctrl-C.</summary>
    public const int Interrupted = 130;
}
