using DynRd.Sql.Native;
using DynRd.Sql.Sources;
using DynRd.Statistics;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Preparation;

/// <summary>Scans the input once, checking every cell, and hands its units to the scratch databases.</summary>
internal static class PanelReader
{
    private const int MostRowsOfAUnit = 10 * TrajectoryCleaner.MostPeriods;

    public static Reading Read(Connection connection, PanelInput input, EstimateOptions options, SqlSource into, RunControl control) =>
        input.Read(connection, present =>
        {
            var columns = PanelColumns.Match(options, present, input);
            if (present.Contains("_rowid_", StringComparer.OrdinalIgnoreCase))
                input = input with { HasRowIds = false, PlaceWord = "row" };

            // Most inputs come grouped by unit already, and one that does not shows it within a few rows.
            return Scan(connection, new(input, options, columns), sorted: false, into, control)
                ?? Scan(connection, new(input, options, columns), sorted: true, into, control)!;
        }, control.Cancellation);

    /// <summary>Null when unsorted rows turn out not to be grouped by unit.</summary>
    private static Reading? Scan(Connection connection, Reading reading, bool sorted, SqlSource into, RunControl control)
    {
        (PanelInput input, PanelColumns columns) = (reading.Input, reading.Columns);
        string? places = input.HasRowIds ? "_rowid_" : sorted ? "row_number() OVER ()" : null;
        string order = string.Join(", ", columns.Unit.Select((_, c) => $"{c + 1} COLLATE BINARY"));
        using Statement rows = connection.Prepare(
            $"SELECT {string.Join(", ", columns.All().Select(SqlText.Name))}, {places ?? "NULL"} FROM {input.Relation} {(sorted ? $"ORDER BY {order}" : "")}");

        into.Clear();
        var block = new RawBlock(columns.Covariates.Length);
        int placeColumn = rows.ColumnCount - 1;
        while (rows.Step())
        {
            long place = places is null ? reading.Rows + 1 : rows[placeColumn].Integer;
            if (reading.Units.StartsUnit(rows, place) && block.Rows > 0)
            {
                if (!sorted && !reading.Units.IsGrouped)
                    return null;
                reading.AddUnit(block.EndUnit(), block.Width);
                if (block.Rows >= PanelBlock.TargetRows)
                    Flush();
            }

            if (block.Rows > MostRowsOfAUnit)
                throw input.Fault(place, columns.Unit[0], $"has more than {Wording.Count(MostRowsOfAUnit)} rows of one unit. Check --unit.");
            reading.AddRow(rows, place, block.AddRow());
        }

        reading.RequireRowsOnBothSides();
        reading.AddUnit(block.EndUnit(), block.Width);
        Flush();
        return reading;

        void Flush()
        {
            into.Add(block);
            block.Clear();
            control.RowsRead = reading.Rows;
            control.Tick();
        }
    }
}
