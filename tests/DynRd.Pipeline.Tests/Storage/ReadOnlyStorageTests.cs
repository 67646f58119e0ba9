using System.Diagnostics;
using System.Runtime.Versioning;
using DynRd.Pipeline.Tests.Studies;

namespace DynRd.Pipeline.Tests.Storage;

[UnsupportedOSPlatform("windows")]
public sealed class ReadOnlyStorageTests : IDisposable
{
    private const string DropsPrivileges = "/usr/bin/setpriv";

    private readonly SmallStudy study = new();
    private readonly string archive;

    public ReadOnlyStorageTests()
    {
        study.Run().Succeeded();
        archive = study.Folder.Write("odd #1? 100%/clinic.db", "");
        File.Copy(study.Db, archive, overwrite: true);
    }

    [Theory]
    [InlineData("runs")]
    [InlineData("sql", "--read-only", "SELECT count(*) FROM visits")]
    [InlineData(
        "estimate",
        "--table=visits",
        "--unit=patient",
        "--period=year",
        "--running=fbs",
        "--outcome=health",
        "--cutoff=110",
        "--gamma=0.8"
    )]
    public void A_command_that_only_reads_gives_what_it_gives_elsewhere(string command, params string[] args)
    {
        ToolResult expected = Tool.Run([command, study.Db, .. args, "--format", "csv"]).Succeeded();

        ToolResult result = RunWithoutWriting([command, archive, .. args, "--format", "csv"]);

        Assert.Equal(expected.Output, result.Succeeded().Output);
    }

    [Fact]
    public void Changes_that_are_still_in_a_journal_are_not_passed_over()
    {
        File.WriteAllText(archive + "-wal", "changes");

        ToolResult result = RunWithoutWriting("runs", archive);

        Assert.Contains("still in clinic.db-wal", result.Error, StringComparison.Ordinal);
    }

    public void Dispose() => study.Dispose();

    private ToolResult RunWithoutWriting(params string[] args)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs Unix permissions.");
        ProcessStartInfo how = Tool.Process(args);
        if (Environment.IsPrivilegedProcess)
        {
            TestFiles.Require(File.Exists(DropsPrivileges), "setpriv");
            how.ArgumentList.Insert(0, how.FileName);
            how.ArgumentList.Insert(0, "--bounding-set=-dac_override");
            how.FileName = DropsPrivileges;
        }

        var folder = new FileInfo(archive).Directory!;
        UnixFileMode writable = folder.UnixFileMode;
        File.SetUnixFileMode(archive, UnixFileMode.UserRead);
        folder.UnixFileMode = UnixFileMode.UserRead | UnixFileMode.UserExecute;
        using Process process = Process.Start(how)!;
        string output = process.StandardOutput.ReadToEnd();
        string error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        folder.UnixFileMode = writable;
        return new ToolResult(process.ExitCode, output, error);
    }
}
