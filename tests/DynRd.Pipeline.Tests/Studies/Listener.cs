using DynRd.Pipeline.Hosting;

namespace DynRd.Pipeline.Tests.Studies;

/// <summary>A standard error that lets a test act at the moment when a line is said.</summary>
internal sealed class Listener(Action<string> heard) : StringWriter
{
    public Terminal Terminal(CancellationToken cancellation) =>
        new(Null, this, () => Stream.Null, showsProgress: false, cancellation);

    public override void WriteLine(string? value) => heard(value ?? "");
}
