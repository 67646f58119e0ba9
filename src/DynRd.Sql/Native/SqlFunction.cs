using DynRd.Statistics;

namespace DynRd.Sql.Native;

/// <summary>SQLite's function flags, by their own values.</summary>
[Flags]
internal enum Traits
{
    None = 0,

    /// <summary>The same arguments always give the same result.</summary>
    Deterministic = 0x800,

    /// <summary>Refused in views, triggers and the schema: right for anything that runs queries.</summary>
    DirectOnly = 0x80000,

    /// <summary>Reads nothing but its arguments, so an untrusted schema may call it.</summary>
    Innocuous = 0x200000,

    Pure = Deterministic | Innocuous,
}

/// <summary>Something that SQL can call. A <see cref="DynRdException"/> from it becomes an SQL error that starts with its name.</summary>
internal abstract record SqlFunction(string Name, Traits Traits)
{
    public abstract void Register(Connection connection);

    /// <summary>The SQL error for a fault. Another library's message may quote data, so only its type is given.</summary>
    public string Explain(Exception fault) =>
        fault switch
        {
            DynRdException ours => $"{Name}: {ours.Explanation.For(Host.Sql)}",
            OperationCanceledException => $"{Name}: interrupted",
            OutOfMemoryException => $"{Name}: out of memory",
            _ => $"{Name}: an internal fault ({fault.GetType().Name}). Please report it.",
        };
}

internal delegate void ScalarBody(Arguments arguments, Result result);

/// <summary>A scalar function. An arity of −1 takes any number of arguments.</summary>
internal sealed record ScalarFunction(string Name, int Arity, Traits Traits, ScalarBody Body)
    : SqlFunction(Name, Traits)
{
    public override void Register(Connection connection) => FunctionCallbacks.Register(connection, this);
}

/// <summary>An aggregate, and a window function too if <paramref name="IsWindow"/>. Each group gets a state of its own; an empty group is NULL.</summary>
internal sealed record AggregateFunction(
    string Name,
    int Arity,
    Traits Traits,
    Func<Aggregate> Create,
    bool IsWindow = false
) : SqlFunction(Name, Traits)
{
    public override void Register(Connection connection) => FunctionCallbacks.Register(connection, this);
}

/// <summary>The state of one group or window.</summary>
internal abstract class Aggregate
{
    public abstract void Step(Arguments arguments);

    /// <summary>Gives the answer so far. A window asks many times.</summary>
    public abstract void Answer(Result result);

    /// <summary>Takes the oldest row out of a window's frame.</summary>
    public virtual void Inverse(Arguments arguments) =>
        throw new DynRdException("the frame must start at UNBOUNDED PRECEDING.");
}

internal delegate RowCursor TableBody(Connection connection, Arguments arguments);

/// <summary>A table-valued function, all of whose parameters are required.</summary>
internal sealed record TableFunction(string Name, string[] Parameters, Traits Traits, string[] Columns, TableBody Open)
    : SqlFunction(Name, Traits)
{
    /// <summary>The order in which rows come, so that SQLite need not sort them into it.</summary>
    public (int Column, bool Descending)[] Order { get; init; } = [];

    public override void Register(Connection connection) => TableCallbacks.Register(connection, this);
}

/// <summary>The rows of one call of a table-valued function. It starts before the first.</summary>
internal abstract class RowCursor
{
    public abstract bool MoveNext();

    public abstract void Column(int index, Result result);
}
