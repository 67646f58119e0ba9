namespace DynRd.Sql.Native;

/// <summary>Starts one call of a table-valued function, on the connection that made it.</summary>
internal delegate RowCursor TableBody(Connection connection, Arguments arguments);

/// <summary>A table-valued function, all of whose parameters are required.</summary>
internal sealed record TableFunction(string Name, string[] Parameters, Traits Traits, string[] Columns, TableBody Open)
    : SqlFunction(Name, Traits)
{
    /// <summary>The order in which rows come, so that SQLite need not sort them into it.</summary>
    public (int Column, bool Descending)[] Order { get; init; } = [];

    public override void Register(Connection connection) => TableCallbacks.Register(connection, this);
}
