using DynRd.Sql.Native;
using Microsoft.Data.Sqlite;

namespace DynRd.Sql.Tests.Functions;

/// <summary>A database in memory with DynRd's functions.</summary>
internal sealed class Db : IDisposable
{
    public const string Options = """{"running": "z", "outcome": "y", "cutoff": 110, "gamma": 0.8}""";

    public Db(string setup = "")
    {
        Connection.Open();
        Connection.RegisterDynRd();
        Run(setup);
    }

    public SqliteConnection Connection { get; } = new("Data Source=:memory:");

    /// <summary>With the balanced reference panel as <c>visits(unit, period, z, y)</c>.</summary>
    public static Db WithVisits(string then = "")
    {
        IEnumerable<string> rows = File.ReadLines(WorkedPanel.Named(WorkedPanel.Balanced).File).Skip(1);
        return new(
            $"CREATE TABLE visits (unit, period, z, y); INSERT INTO visits VALUES ({string.Join("), (", rows)}); {then}"
        );
    }

    public void Run(string sql) => Sql.Native.Connection.Of(Connection).Run(sql);

    /// <summary>The rows of a query whose parameters are <c>$1</c>, <c>$2</c> and so on.</summary>
    public List<object?[]> Rows(string sql, params object[] values)
    {
        using SqliteCommand command = Connection.CreateCommand();
        command.CommandText = sql;
        foreach ((int index, object value) in values.Index())
            command.Parameters.AddWithValue($"${index + 1}", value);
        using SqliteDataReader reader = command.ExecuteReader();
        object? Cell(int column) => reader.IsDBNull(column) ? null : reader.GetValue(column);
        var rows = new List<object?[]>();
        while (reader.Read())
            rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(Cell)]);
        return rows;
    }

    public IEnumerable<object?> Column(string sql) => Rows(sql).Select(row => Assert.Single(row));

    public object? One(string sql, params object[] values) => Assert.Single(Assert.Single(Rows(sql, values)));

    public double Number(string sql, params object[] values) => Convert.ToDouble(One(sql, values) ?? double.NaN, null);

    public string Error(string sql) => Assert.Throws<SqliteFault>(() => Run(sql)).Message;

    public void Dispose() => Connection.Dispose();
}
