using System.Diagnostics;

namespace DynRd.Sql.Tests.Hosts;

/// <summary>A folder with the built extension at out/dynrd, in which programs run as a user would run them.</summary>
internal sealed class ExtensionHost : IDisposable
{
    private readonly TempFolder folder;

    /// <summary>Loads a CSV file of numbers into <paramref name="table"/> of clinic.db.</summary>
    public ExtensionHost(string file, string table)
    {
        TestFiles.Require(File.Exists(TestFiles.InRepository("out/dynrd.so")), "out/dynrd.so (see docs/sql.md)");
        TestFiles.RequireProgram("sqlite3");
        folder = new TempFolder();
        Directory.CreateDirectory(folder.PathOf("out"));
        File.Copy(TestFiles.InRepository("out/dynrd.so"), folder.PathOf("out/dynrd.so"));
        string columns = File.ReadLines(file).First().Replace(",", " NUMERIC, ", StringComparison.Ordinal);
        Run(
            "sqlite3",
            $"CREATE TABLE {table} ({columns} NUMERIC);\n.import --csv --skip 1 \"{file}\" {table}",
            "clinic.db"
        );
    }

    /// <summary>The system's Python, since one from a version manager often cannot load extensions.</summary>
    public static string Python => File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

    /// <summary>Runs SQL in the sqlite3 shell, on the database opened read-only.</summary>
    public string Shell(string sql, params string[] switches) =>
        Run("sqlite3", sql, ["-bail", "-readonly", "-cmd", ".load out/dynrd", .. switches, "clinic.db"]);

    /// <summary>The output of a program that must succeed.</summary>
    public string Run(string program, string input, params string[] arguments)
    {
        TestFiles.RequireProgram(program);
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder.Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = new Process { StartInfo = start };
        process.Start();
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        Task<string> error = process.StandardError.ReadToEndAsync();
        process.StandardInput.Write(input + "\n");
        process.StandardInput.Close();
        if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
            process.Kill();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} exited with {process.ExitCode}: {error.Result}");
        return output.Result;
    }

    public void Dispose() => folder.Dispose();
}
