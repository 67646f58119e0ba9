using DynRd.Pipeline.Estimates;
using DynRd.Pipeline.Storage;
using DynRd.Pipeline.Studies.Definition;
using DynRd.Sql.Native;
using DynRd.Sql.Preparation;
using Microsoft.Data.Sqlite;

namespace DynRd.Pipeline.Studies.Shaping;

/// <summary>What a study's panel and SQL steps depend on, and so when they can be skipped.</summary>
internal sealed class ShapeInputs(SqliteConnection db, Study study, CancellationToken cancellation)
{
    /// <summary>
    /// The tables that the steps may have read or written. SQLite's authorizer reports no read of a table that is
    /// reached only through USING, NATURAL JOIN or INSERT INTO t SELECT * FROM u, so any that is named counts too.
    /// </summary>
    public string[] Used(List<SchemaObject> made, SqlWatch watch)
    {
        List<SchemaObject> schema = SchemaObject.WithInternal(db);
        var used = new HashSet<string>(
            [.. watch.Used, .. made.Select(each => each.Name)],
            StringComparer.OrdinalIgnoreCase
        );
        var texts = new Queue<string>(study.Shapes.OfType<SqlStep>().Select(step => step.Definition));
        bool MayRun(SchemaObject each) => each.IsTrigger() || (each.IsView() && used.Contains(each.Name));
        foreach (SchemaObject code in schema.Where(MayRun))
            texts.Enqueue(code.Sql);

        while (texts.TryDequeue(out string? sql))
        {
            foreach (SchemaObject named in schema.Where(each => SqlNames.Mentions(sql, each.Name)))
            {
                if (used.Add(named.Name) && named.IsView())
                    texts.Enqueue(named.Sql);
            }
        }

        return [.. used];
    }

    /// <summary>Whether the same steps on the same rows would do the same again.</summary>
    public bool ArePredictable(SqlWatch watch)
    {
        IEnumerable<string> steps = study.Shapes.Select(step => step.Definition);
        IEnumerable<string> stored = SchemaObject
            .ReadAll(db)
            .Where(each => each.IsView() || each.IsTrigger())
            .Select(each => each.Sql);
        bool mayReadClock = steps.Concat(stored).Any(SqlPatterns.MayReadClock);
        return !watch.IsUnpredictable && !mayReadClock && !SchemaObject.AnyTemporary(db);
    }

    /// <summary>A hash of the steps, the schema and the rows of these tables.</summary>
    public string Fingerprint(IReadOnlyList<string> used)
    {
        bool IsUsedTable(SchemaObject each) =>
            each.IsTable() && used.Contains(each.Name, StringComparer.OrdinalIgnoreCase);

        List<SchemaObject> schema =
        [
            .. SchemaObject.WithInternal(db).OrderBy(each => each.Name, StringComparer.Ordinal),
        ];
        return BuildKey.Of([
            .. study.Shapes.Select(step => step.Definition),
            .. schema.Select(each => each.Sql),
            .. schema.Where(IsUsedTable).Select(HashRows),
        ]);
    }

    private string HashRows(SchemaObject table)
    {
        PanelInput rows = PanelInput.Query($"SELECT * FROM main.{SqlText.Name(table.Name)}");
        return RowsHash.Of(Connection.Of(db), rows, options: null, cancellation);
    }
}
