using DynRd.Pipeline.Output;
using DynRd.Statistics;

namespace DynRd.Pipeline.Simulation;

internal static class SimulationTable
{
    public static bool IsForPrograms(this OutputFormat format) => format is OutputFormat.Json or OutputFormat.Csv;

    /// <summary>Programs get every field; people are spared those that are empty throughout.</summary>
    public static ResultTable Of<T>(IReadOnlyList<T> rows, IEnumerable<Field<T>> fields, OutputFormat format) =>
        ResultTable.Of(
            rows,
            fields.Where(field => format.IsForPrograms() || rows.Any(row => field.Get(row) is not null))
        );
}
