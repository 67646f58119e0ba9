using System.Runtime.InteropServices;
using DynRd.Sql.Native;
using DynRd.Statistics;
using DynRd.Statistics.Regression;

namespace DynRd.Sql.Functions;

/// <summary>
/// Collects the rows that SQL passes as (period, weight, outcome, treatment, regressor, ...), keeping those that have
/// weight.
/// </summary>
internal sealed class RegressionRows
{
    public const int MostRegressors = 100;

    /// <summary>The outcome's number among the responses.</summary>
    public const int Outcome = 0;

    /// <summary>The treatment's number among the responses.</summary>
    public const int Treatment = 1;

    // The places of a row's values.
    private const int PeriodAt = 0;
    private const int WeightAt = 1;
    private const int OutcomeAt = 2;
    private const int TreatmentAt = 3;
    private const int RegressorsAt = 4;

    private static readonly string[] ValueNames =
    [
        "period",
        "weight",
        "outcome",
        "treatment",
        .. Enumerable.Range(1, MostRegressors).Select(number => $"regressor {number}"),
    ];

    // The rows so far, one after another.
    private readonly List<double> values = [];
    private readonly DesignMatrix batch;
    private readonly int firstArgument;
    private readonly int valuesPerRow;

    /// <param name="arguments">Those of any one call.</param>
    /// <param name="earlierParameters">The names of the function's parameters that come before the row.</param>
    public RegressionRows(Arguments arguments, params ReadOnlySpan<string> earlierParameters)
    {
        firstArgument = earlierParameters.Length;
        valuesPerRow = arguments.Count - firstArgument;
        int regressors = valuesPerRow - RegressorsAt;
        if (regressors is < 1 or > MostRegressors)
        {
            string[] parameters = [.. earlierParameters, .. ValueNames[..RegressorsAt], "regressor", "..."];
            throw new DynRdException(
                $"it needs the arguments ({string.Join(", ", parameters)}), with 1 to {MostRegressors} regressors."
            );
        }

        batch = new DesignMatrix(LayoutOf(regressors));
    }

    public RegressionLayout Layout => batch.Layout;

    public int Count => values.Count / valuesPerRow;

    public static RegressionLayout LayoutOf(int regressors) => new(regressors, Responses: 2);

    public void Add(Arguments arguments)
    {
        Span<double> row = stackalloc double[valuesPerRow];
        for (int place = 0; place < row.Length; place++)
            row[place] = arguments[firstArgument + place].AsFinite(ValueNames[place]);
        if (row[WeightAt] < 0)
            throw new DynRdException("weight cannot be negative.");
        if (row[WeightAt] > 0)
            values.AddRange(row);
    }

    /// <summary>Hands over the rows collected so far, as one unit's, and starts afresh.</summary>
    public DesignMatrix Take(Func<double, int> groupOfPeriod)
    {
        batch.Reset(clusters: 1, clusterStart: [0, Count]);
        for (int index = 0; index < batch.Count; index++)
        {
            ReadOnlySpan<double> row = CollectionsMarshal.AsSpan(values).Slice(index * valuesPerRow, valuesPerRow);
            batch.Group[index] = groupOfPeriod(row[PeriodAt]);
            batch.Weight[index] = row[WeightAt];
            batch.Response(Outcome)[index] = row[OutcomeAt];
            batch.Response(Treatment)[index] = row[TreatmentAt];
            for (int regressor = 0; regressor < Layout.Regressors; regressor++)
                batch.Columns[regressor][index] = row[RegressorsAt + regressor];
        }

        values.Clear();
        return batch;
    }
}
