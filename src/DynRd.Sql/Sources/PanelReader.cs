using DynRd.Sql.Native;
using DynRd.Sql.Preparation;
using DynRd.Statistics;
using DynRd.Statistics.Panels;

namespace DynRd.Sql.Sources;

/// <summary>Scans the input once, checking every cell, and hands its units to the scratch databases.</summary>
internal static class PanelReader
{
    private const int MostRowsOfAUnit = 10 * TrajectoryCleaner.MostPeriods;

    /// <summary>Reads every row into <paramref name="into"/>, with the future sums at <paramref name="gammas"/>.</summary>
    public static PanelSummary Read(
        Connection connection,
        PanelInput input,
        EstimateOptions options,
        double[] gammas,
        SqlSource into,
        RunControl control
    )
    {
        // Most inputs come grouped by unit already, and one that does not shows it within a few rows.
        for (bool sorted = false; ; sorted = true)
        {
            into.Clear();
            using Intake intake = input.Read(connection, Begin, control.Cancellation);
            if (
                control.Time("read", () =>
                    input.Read(connection, _ => Scan(connection, intake, sorted, control), control.Cancellation)
                )
            )
            {
                return control.Time("window", intake.Finish);
            }
        }

        Intake Begin(string[] present)
        {
            bool hidesRowIds = Array.Exists(present, name =>
                name.Equals("_rowid_", StringComparison.OrdinalIgnoreCase)
            );
            PanelInput placed = hidesRowIds ? input with { HasRowIds = false, PlaceWord = "row" } : input;
            return new(into, new(placed, options, PanelColumns.Match(options, present, input)), gammas, control);
        }
    }

    /// <summary>False when unsorted rows turn out not to be grouped by unit.</summary>
    private static bool Scan(Connection connection, Intake intake, bool sorted, RunControl control)
    {
        Reading reading = intake.Reading;
        (PanelInput input, PanelColumns columns) = (reading.Input, reading.Columns);
        string? places =
            input.HasRowIds ? "_rowid_"
            : sorted ? "row_number() OVER ()"
            : null;
        string order = string.Join(", ", columns.Unit.Select((_, c) => $"{c + 1} COLLATE BINARY"));
        using Statement rows = connection.Prepare(
            $"SELECT {string.Join(", ", columns.All().Select(SqlText.Name))}, {places ?? "NULL"} FROM {input.Relation} {(sorted ? $"ORDER BY {order}" : "")}"
        );

        var block = new RawBlock(columns.Covariates.Length);
        int placeColumn = rows.ColumnCount - 1;
        while (rows.Step())
        {
            long place = places is null ? reading.Rows + 1 : rows[placeColumn].Integer;
            if (reading.Units.StartsUnit(rows, place) && block.Rows > 0)
            {
                if (!sorted && !reading.Units.IsGrouped)
                    return false;
                reading.AddUnit(block.EndUnit(), block.Width);
                if (block.Rows >= PanelBlock.TargetRows)
                    Flush();
            }

            if (block.Rows > MostRowsOfAUnit)
            {
                throw input.Fault(
                    place,
                    columns.Unit[0],
                    $"has more than {Wording.Count(MostRowsOfAUnit)} rows of one unit. Check --unit."
                );
            }

            reading.AddRow(rows, place, block.AddRow());
        }

        reading.RequireRowsOnBothSides();
        reading.AddUnit(block.EndUnit(), block.Width);
        Flush();
        return true;

        void Flush()
        {
            block = intake.Add(block);
            control.RowsRead = reading.Rows;
            control.Tick();
        }
    }
}
