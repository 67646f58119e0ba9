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
        var others = new List<string>();
        bool? hasRowIds = null;
        using Statement tables = connection.Prepare("PRAGMA table_list");
        while (tables.Step())
        {
            // A temporary table can hide another of the same name; positions are right for both.
            if (tables[1].Text.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                hasRowIds = hasRowIds is null && tables[2].Text == "table" && tables[4].Integer == 0;
            }
            else if (
                !tables[1].Text.StartsWith("sqlite_", StringComparison.Ordinal)
                && !tables[1].Text.StartsWith("dynrd_", StringComparison.Ordinal)
            )
            {
                others.Add(tables[1].Text);
            }
        }

        others.Sort(StringComparer.Ordinal);
        return hasRowIds is { } found
            ? new(SqlText.Name(name), name, found, found ? "rowid" : "row")
            : throw new DynRdException(
                $"There is no table or view named '{name}'. {(others.Count == 0 ? "The database has none." : $"There are: {string.Join(", ", others)}.")}"
            );
    }

    /// <summary>One SELECT statement.</summary>
    public static PanelInput Query(string sql) =>
        new($"(\n{sql.TrimEnd().TrimEnd(';')}\n)", "the query", HasRowIds: false, "row");

    /// <summary>Runs queries on the relation, given its columns' names, so that they can be cancelled and their errors name it.</summary>
    public T Read<T>(Connection connection, Func<string[], T> read, CancellationToken cancellation)
    {
        using CancellationTokenRegistration interruption = connection.InterruptOn(cancellation);
        try
        {
            cancellation.ThrowIfCancellationRequested();
            using Statement all = connection.Prepare($"SELECT * FROM {Relation}");

            // SQLite takes an unbound parameter for NULL, which would select other rows without a word.
            return all.ParameterNames() is [string first, ..]
                ? throw new DynRdException(
                    $"The query has the parameter {first}, and nothing gives it a value. Write the value in its place."
                )
                : read(all.ColumnNames());
        }
        catch (SqliteFault fault)
        {
            throw fault.Code == SqliteFault.Interrupted
                ? new OperationCanceledException(cancellation)
                : new DynRdException($"Could not read {Name}: {fault.Message}", fault);
        }
    }

    public string At(long place) => $"{PlaceWord} {place}";

    /// <summary>An error about one cell. It never shows the cell.</summary>
    public DynRdException Fault(long place, string column, string problem) =>
        new($"In {Name} at {At(place)}, column {column} {problem}");
}
