namespace DynRd.Sql.Native;

/// <summary>Answers one call of a scalar function.</summary>
internal delegate void ScalarBody(Arguments arguments, Result result);

/// <summary>A scalar function.</summary>
internal sealed record ScalarFunction(string Name, int Arity, Traits Traits, ScalarBody Body)
    : SqlFunction(Name, Traits)
{
    public override void Register(Connection connection) => FunctionCallbacks.Register(connection, this);
}
