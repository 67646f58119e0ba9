namespace DynRd.Sql.Native;

/// <summary>
/// An aggregate, and a window function too if <paramref name="IsWindow"/>. Each group gets a state of its own, and an
/// empty group is NULL.
/// </summary>
internal sealed record AggregateFunction(
    string Name,
    int Arity,
    Traits Traits,
    Func<Aggregate> Create,
    bool IsWindow = false
) : SqlFunction(Name, Traits)
{
    /// <summary>The arity of a function that counts its own arguments.</summary>
    public const int AnyArity = -1;

    public override void Register(Connection connection) => FunctionCallbacks.Register(connection, this);
}
