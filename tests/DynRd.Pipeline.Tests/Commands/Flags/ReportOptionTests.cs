using DynRd.Pipeline.Commands.Flags;
using DynRd.Pipeline.Hosting;

namespace DynRd.Pipeline.Tests.Commands.Flags;

public sealed class ReportOptionTests
{
    [Fact]
    public void On_a_shared_screen_the_report_is_announced_after_the_results()
    {
        using var folder = new TempFolder();
        using var screen = new MemoryStream();
        using var output = new StreamWriter(screen, leaveOpen: true);
        using var error = new StreamWriter(screen, leaveOpen: true) { AutoFlush = true };
        var terminal = new Terminal(output, error, () => Stream.Null, showsProgress: false, CancellationToken.None);
        terminal.Out.Write("The results.\n");

        ReportOption.Write(folder.PathOf("page.html"), "<p>", terminal);

        string shown = System.Text.Encoding.UTF8.GetString(screen.ToArray());
        Assert.StartsWith("The results.\nWrote the report", shown, StringComparison.Ordinal);
    }
}
