using DynRd.Sql.Native;

namespace DynRd.Pipeline.Storage;

/// <summary>Single statements with parameters, which are null, whole numbers or text.</summary>
internal static class Queries
{
    public static void Execute(this Connection db, string sql, params object?[] values)
    {
        using Statement statement = Bound(db, sql, values);
        statement.Run();
    }

    /// <summary>The first column of the first row; 0 for NULL or no row.</summary>
    public static long Number(this Connection db, string sql, params object?[] values)
    {
        using Statement statement = Bound(db, sql, values);
        return statement.Step() ? statement[0].Integer : 0;
    }

    public static List<T> List<T>(this Connection db, string sql, Func<Statement, T> read, params object?[] values)
    {
        using Statement statement = Bound(db, sql, values);
        var rows = new List<T>();
        while (statement.Step())
            rows.Add(read(statement));
        return rows;
    }

    public static bool HasTable(this Connection db, string name) =>
        db.Number("SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ?1 COLLATE NOCASE", name) == 1;

    public static string? TextOrNull(this Statement row, int column) =>
        row[column].Class == StorageClass.Null ? null : row[column].Text;

    private static Statement Bound(Connection db, string sql, object?[] values)
    {
        Statement statement = db.Prepare(sql);
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] is string text)
                statement.Bind(i + 1, text);
            else if (values[i] is { } number)
                statement.Bind(i + 1, number is int small ? small : (long)number);
        }

        return statement;
    }
}
