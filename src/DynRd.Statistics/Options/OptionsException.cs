namespace DynRd.Statistics;

/// <summary>The options are wrong whatever the data hold. Every fault is reported at once, one a line.</summary>
public sealed class OptionsException : DynRdException
{
    internal OptionsException(params IReadOnlyList<string> errors)
        : base(string.Join('\n', errors)) => Errors = errors;

    /// <summary>One message for each fault.</summary>
    public IReadOnlyList<string> Errors { get; }
}
