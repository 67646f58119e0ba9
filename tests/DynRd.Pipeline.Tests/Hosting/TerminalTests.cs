using System.Text.Json;
using DynRd.Pipeline.Hosting;
using DynRd.Pipeline.Tests.Studies;
using DynRd.Statistics;

namespace DynRd.Pipeline.Tests.Hosting;

public sealed class TerminalTests
{
    [Fact]
    public void Only_an_error_is_logged_as_one_and_it_is_worded_for_the_host()
    {
        var events = new List<string>();
        void Hear(string line)
        {
            JsonElement logged = JsonDocument.Parse(line).RootElement;
            events.Add($"{logged.GetProperty("level")} | {logged.GetProperty("message")}");
        }

        using var log = new Listener(Hear);
        Terminal terminal = log.Terminal(TestContext.Current.CancellationToken);
        terminal.LogsJson = true;
        terminal.Host = Host.Study;

        terminal.Say("error: is a table's name.");
        terminal.Error(new DynRdException($"Give a wider {Advice.Option("bandwidth")}."));

        Assert.Equal(["info | error: is a table's name.", "error | Give a wider `bandwidth`."], events);
    }
}
