using DynRd.Pipeline.Output;
using DynRd.Statistics;

namespace DynRd.Pipeline.Simulation;

/// <summary>Chooses the columns in which a simulation's results are printed.</summary>
internal static class SimulationTable
{
    public static bool IsForPrograms(this OutputFormat format) => format is OutputFormat.Json or OutputFormat.Csv;

    /// <summary>Programs get every field; people are spared those that are empty throughout.</summary>
    public static ResultTable Of<T>(IReadOnlyList<T> rows, IEnumerable<Field<T>> fields, OutputFormat format)
    {
        bool HasValues(Field<T> field) => rows.Any(row => field.Get(row) is not null);
        return ResultTable.Of(rows, format.IsForPrograms() ? fields : fields.Where(HasValues));
    }
}
