namespace DynRd.Statistics;

/// <summary>The options are wrong whatever the data hold. Every fault is reported at once, one a line.</summary>
public sealed class OptionsException : DynRdException
{
    internal OptionsException(Message fault)
        : this([fault]) { }

    internal OptionsException(IReadOnlyList<Message> faults)
        : base(Statistics.Message.Join("\n", faults)) => Faults = faults;

    /// <summary>One message for each fault.</summary>
    public IReadOnlyList<string> Errors => [.. Faults.Select(fault => fault.For(Host.DotNet))];

    internal IReadOnlyList<Message> Faults { get; }
}
