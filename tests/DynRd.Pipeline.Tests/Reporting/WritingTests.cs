using System.Diagnostics;
using DynRd.Pipeline.Reporting;

namespace DynRd.Pipeline.Tests.Reporting;

public sealed class WritingTests
{
    [Fact]
    public void A_write_removes_what_a_kill_left_but_not_what_another_writer_holds()
    {
        using var folder = new TempFolder();
        string target = folder.Write("latest.html", "old");
        folder.Write(".dynrd-killed.tmp", "half");
        using var busy = new FileStream(
            folder.PathOf(".dynrd-busy.tmp"),
            FileMode.CreateNew,
            FileAccess.Write,
            FileShare.Read | FileShare.Delete
        );
        AtomicFile.Write(target, "new γ");
        Assert.Equal("new γ"u8.ToArray(), File.ReadAllBytes(target));
        Assert.Equal(
            [".dynrd-busy.tmp", "latest.html"],
            Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void A_write_keeps_permissions_and_links()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs Unix permissions.");
        if (OperatingSystem.IsWindows())
            return;
        using var folder = new TempFolder();
        string real = folder.Write("site/real.html", "old");
        string link = folder.PathOf("link.html");
        File.SetUnixFileMode(real, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(link, "site/real.html");
        AtomicFile.Write(link, "new");
        Assert.Equal(
            ("new", UnixFileMode.UserRead | UnixFileMode.UserWrite),
            (File.ReadAllText(real), File.GetUnixFileMode(real))
        );
    }

    [Fact]
    public async Task A_write_that_runs_out_of_room_leaves_the_old_report()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a limit on the size of files.");
        using var folder = new TempFolder();
        string page = folder.Write("out/report.html", "old");
        ProcessStartInfo tool = Tool.Process("oracle", "autoregressive", "--gamma", "0.8", "--report", page);

        // The runtime's own double mapping of code is a file too, and would hit the limit first.
        var limited = new ProcessStartInfo(
            "sh",
            ["-c", "trap '' XFSZ; ulimit -f 4; exec \"$@\" > /dev/null", "sh", tool.FileName, .. tool.ArgumentList]
        )
        {
            RedirectStandardError = true,
            Environment = { ["DOTNET_EnableWriteXorExecute"] = "0" },
        };
        using Process process = Process.Start(limited)!;
        string error = await process.StandardError.ReadToEndAsync(TestContext.Current.CancellationToken);
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        Assert.Contains($"Cannot write {page}", error);
        Assert.Equal((1, "old"), (process.ExitCode, File.ReadAllText(page)));
        Assert.Equal([page], Directory.GetFiles(folder.PathOf("out")));
    }

    [Theory]
    [InlineData("missing/report.html", 1, "there is no folder")]
    [InlineData("folder.html", 1, "it is a folder")]
    [InlineData("report.csv", 2, "ends in .html")]
    [InlineData("visits.html", 2, "holds this command's data")]
    [InlineData("alias/visits.html", 2, "holds this command's data")]
    [InlineData("kept.html", 2, "holds this command's data")]
    public void A_bad_path_is_refused_before_any_work(string report, int exitCode, string message)
    {
        using var folder = new TempFolder();
        string csv = Clinic.Csv(30);
        string file = folder.Write("visits.html", csv);
        string db = folder.PathOf("kept.html");
        Directory.CreateDirectory(folder.PathOf("folder.html"));
        Directory.CreateSymbolicLink(folder.PathOf("alias"), folder.Root);
        ToolResult result = Tool.Run(
            "estimate",
            file,
            "--cutoff",
            "50",
            "--gamma",
            "0.8",
            "--db",
            db,
            "--report",
            folder.PathOf(report)
        );
        Assert.Contains(message, result.Error);
        Assert.Equal(
            (exitCode, "", csv, false),
            (result.ExitCode, result.Output, File.ReadAllText(file), File.Exists(db))
        );
    }

    [Fact]
    public void A_failed_estimate_leaves_the_old_report_and_a_failed_check_does_not()
    {
        using var folder = new TempFolder();
        string page = folder.Write("report.html", "old");
        string[] command =
        [
            "estimate",
            folder.Write("visits.csv", Clinic.Csv(100)),
            "--gamma",
            "0.99",
            "--strict",
            "--report",
            page,
        ];
        Assert.Equal((1, "old"), (Tool.Run([.. command, "--cutoff", "500"]).ExitCode, File.ReadAllText(page)));
        Assert.Equal(3, Tool.Run([.. command, "--cutoff", "50"]).ExitCode);
        Assert.Contains("Failed check: length of follow-up", File.ReadAllText(page));
    }
}
