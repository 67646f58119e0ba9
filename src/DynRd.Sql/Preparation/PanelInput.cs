using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Sql.Preparation;

/// <summary>Where a panel's rows are, and how messages refer to them.</summary>
/// <param name="Relation">What follows FROM.</param>
/// <param name="Name">What messages call it.</param>
/// <param name="HasRowIds">Whether a row's place is its rowid, or else its position from 1.</param>
/// <param name="PlaceWord">What messages call a place: line, rowid or row.</param>
internal sealed record PanelInput(string Relation, string Name, bool HasRowIds, string PlaceWord)
{
    /// <summary>The columns to list when one is missing, if the relation holds only some of its file's.</summary>
    public IReadOnlyList<string>? AllColumns { get; init; }

    /// <summary>A table or view, named as it is, without quotes.</summary>
    public static PanelInput Table(Connection connection, string name)
    {
        List<Listed> all = ListTables(connection);
        List<Listed> named = all.FindAll(table => table.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (named.Count == 0)
        {
            string[] others = [.. all.Select(table => table.Name).Where(IsUsers).Order(StringComparer.Ordinal)];
            string choices = others.Length == 0 ? "The database has none." : $"There are: {string.Join(", ", others)}.";
            throw new DynRdException($"There is no table or view named '{name}'. {choices}");
        }

        // A temporary table can hide another of the same name; positions are right for both.
        bool hasRowIds = named is [{ HasRowIds: true }];
        return new PanelInput(SqlText.Name(name), name, hasRowIds, hasRowIds ? "rowid" : "row");
    }

    /// <summary>One SELECT statement.</summary>
    public static PanelInput Query(string sql) =>
        new($"(\n{sql.TrimEnd().TrimEnd(';')}\n)", "the query", HasRowIds: false, "row");

    /// <summary>
    /// Runs queries on the relation, given its columns' names, so that they can be cancelled and their errors name it.
    /// </summary>
    public T Read<T>(Connection connection, Func<string[], T> read, CancellationToken cancellation)
    {
        using Interruption interruption = connection.InterruptOn(cancellation);
        try
        {
            cancellation.ThrowIfCancellationRequested();
            using Statement all = connection.Prepare($"SELECT * FROM {Relation}");

            // SQLite takes an unbound parameter for NULL, which would select other rows without a word.
            if (all.ParameterNames() is [string first, ..])
            {
                throw new DynRdException(
                    $"The query has the parameter {first}, and nothing gives it a value. Write the value in its place."
                );
            }

            return read(all.ColumnNames());
        }
        catch (SqliteFault fault) when (fault.Code == SqliteFault.Interrupted)
        {
            throw new OperationCanceledException(cancellation);
        }
        catch (SqliteFault fault)
        {
            throw new DynRdException($"Could not read {Name}: {fault.Explanation}", fault);
        }
    }

    public string At(long place) => $"{PlaceWord} {place}";

    /// <summary>An error about one cell. It never shows the cell.</summary>
    public DynRdException Fault(long place, string column, Message problem) =>
        new($"In {Name} at {At(place)}, column {column} {problem}");

    private static bool IsUsers(string table) =>
        !table.StartsWith("sqlite_", StringComparison.Ordinal) && !table.StartsWith("dynrd_", StringComparison.Ordinal);

    private static List<Listed> ListTables(Connection connection)
    {
        const int NameAt = 1;
        const int TypeAt = 2;
        const int WithoutRowIdAt = 4;
        var listed = new List<Listed>();
        using Statement row = connection.Prepare("PRAGMA table_list");
        while (row.Step())
            listed.Add(new Listed(row[NameAt].Text, row[TypeAt].Text == "table" && row[WithoutRowIdAt].Integer == 0));
        return listed;
    }

    private sealed record Listed(string Name, bool HasRowIds);
}
