using System.Diagnostics;

namespace DynRd.Sql.Tests.Extension;

/// <summary>A folder with the built extension at out/dynrd, in which other programs are run as a user would run them.</summary>
internal sealed class Host : IDisposable
{
    private readonly TempFolder folder;

    /// <summary>Loads a CSV file of numbers into <paramref name="table"/> of clinic.db.</summary>
    public Host(string file, string table)
    {
        TestFiles.Require(File.Exists(TestFiles.InRepository("out/dynrd.so")), "out/dynrd.so (see docs/sql.md)");
        Require("sqlite3");
        folder = new();
        Directory.CreateDirectory(folder.PathOf("out"));
        File.Copy(TestFiles.InRepository("out/dynrd.so"), folder.PathOf("out/dynrd.so"));
        string columns = File.ReadLines(file).First().Replace(",", " NUMERIC, ", StringComparison.Ordinal);
        Run(
            "sqlite3",
            $"CREATE TABLE {table} ({columns} NUMERIC);\n.import --csv --skip 1 \"{file}\" {table}",
            "clinic.db"
        );
    }

    /// <summary>The system's Python, since one from a version manager is often built without the means to load extensions.</summary>
    public static string Python => File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

    /// <summary>Runs SQL in the sqlite3 shell, on the database opened read-only.</summary>
    public string Shell(string sql, params string[] switches) =>
        Run("sqlite3", sql, ["-bail", "-readonly", "-cmd", ".load out/dynrd", .. switches, "clinic.db"]);

    /// <summary>The output of a program that must succeed.</summary>
    public string Run(string program, string input, params string[] arguments)
    {
        Require(program);
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = folder.Root,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        (Task<string> output, Task<string> error) = (
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync()
        );
        process.StandardInput.Write(input + "\n");
        process.StandardInput.Close();
        if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
            process.Kill();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} exited with {process.ExitCode}: {error.Result}");
        return output.Result;
    }

    public void Dispose() => folder.Dispose();

    private static void Require(string program) =>
        TestFiles.Require(
            Environment
                .GetEnvironmentVariable("PATH")!
                .Split(Path.PathSeparator)
                .Any(place => File.Exists(Path.Combine(place, program))),
            program
        );
}
