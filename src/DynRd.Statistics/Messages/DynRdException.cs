namespace DynRd.Statistics;

/// <summary>
/// The data cannot give an answer. The message names the place, the cause and the remedy, and never a unit's id or
/// values.
/// </summary>
public class DynRdException : Exception
{
    /// <summary>Creates the error from the message that the user will read.</summary>
    public DynRdException(string message)
        : this(message, null) { }

    /// <summary>Creates the error from the message that the user will read and the fault behind it.</summary>
    public DynRdException(string message, Exception? innerException)
        : base(message, innerException) => Explanation = message;

    internal DynRdException(Message message, Exception? innerException = null)
        : base(message.For(Host.DotNet), innerException) => Explanation = message;

    /// <summary>The message for every host. <see cref="Exception.Message"/> is only the one for .NET.</summary>
    internal Message Explanation { get; }
}
