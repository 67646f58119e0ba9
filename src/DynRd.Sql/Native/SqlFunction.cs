using DynRd.Statistics;

namespace DynRd.Sql.Native;

/// <summary>
/// Something that SQL can call. A <see cref="DynRdException"/> from it becomes an SQL error that starts with its name.
/// </summary>
internal abstract record SqlFunction(string Name, Traits Traits)
{
    public abstract void Register(Connection connection);

    /// <summary>The SQL error for a fault. Another library's message may quote data, so it is left out.</summary>
    public string Explain(Exception fault) =>
        fault switch
        {
            DynRdException ours => $"{Name}: {ours.Explanation.For(Host.Sql)}",
            OperationCanceledException => $"{Name}: interrupted",
            OutOfMemoryException => $"{Name}: out of memory",
            _ => $"{Name}: an internal fault ({fault.GetType().Name}). Please report it.",
        };
}
