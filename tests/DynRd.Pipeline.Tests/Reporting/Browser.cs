using PuppeteerSharp;

namespace DynRd.Pipeline.Tests.Reporting;

/// <summary>One headless Chromium for a class of tests: that in CHROME_BIN, or else the first on PATH.</summary>
public sealed class Browser : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private IBrowser? browser;

    /// <summary>Opens a file. The list gains every other address it asks for, and its console's messages.</summary>
    internal async Task<(IPage Page, List<string> Trouble)> Open(string path, int width = 1100)
    {
        browser ??= await Launch();
        IPage page = await browser.NewPageAsync();
        string address = new Uri(path).AbsoluteUri;
        var trouble = new List<string>();
        page.Request += (_, e) =>
            trouble.AddRange(e.Request.Url == address || e.Request.Url == "data:," ? [] : [e.Request.Url]);
        page.Console += (_, e) => trouble.Add(e.Message.Text);
        await page.SetOfflineModeAsync(true);
        await page.SetViewportAsync(new() { Width = width, Height = 800 });
        await page.GoToAsync(address);
        return (page, trouble);
    }

    public ValueTask DisposeAsync() => browser?.DisposeAsync() ?? ValueTask.CompletedTask;

    private static Task<IBrowser> Launch()
    {
        string? program = Environment.GetEnvironmentVariable("CHROME_BIN")
            ?? (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator)
                .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
                .FirstOrDefault(File.Exists);
        TestFiles.Require(File.Exists(program), "Chromium, on PATH or named by CHROME_BIN");
        string[] quiet =
        [
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];

        // Chromium will not start as root with its sandbox on.
        return Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = program,
                Args = Environment.IsPrivilegedProcess ? [.. quiet, "--no-sandbox"] : quiet,
                Timeout = 120_000,
            }
        );
    }
}
