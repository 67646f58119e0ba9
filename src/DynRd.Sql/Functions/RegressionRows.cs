using DynRd.Sql.Native;
using DynRd.Statistics;
using DynRd.Statistics.Regression;

namespace DynRd.Sql.Functions;

/// <summary>Collects rows that SQL passes as (period, weight, outcome, treatment, regressor, ...), keeping those that have weight.</summary>
internal sealed class RegressionRows
{
    public const string Signature = "period, weight, outcome, treatment, regressor, ...";
    public const int MostRegressors = 100;
    public const int Outcome = 0,
        Treatment = 1;

    private const int Leading = 4;

    private static readonly string[] ArgumentNames =
    [
        "period",
        "weight",
        "outcome",
        "treatment",
        .. Enumerable.Range(1, MostRegressors).Select(number => $"regressor {number}"),
    ];

    private readonly List<double> values = [];
    private readonly WindowRows batch;
    private readonly int skipped,
        width;

    /// <param name="arguments">Any one call's.</param>
    /// <param name="before">The names of the arguments that come before the row's.</param>
    public RegressionRows(Arguments arguments, params ReadOnlySpan<string> before)
    {
        (skipped, width) = (before.Length, arguments.Count - before.Length);
        if (width - Leading is < 1 or > MostRegressors)
        {
            throw new DynRdException(
                $"it needs the arguments ({string.Join(", ", [.. before, Signature])}), with 1 to {MostRegressors} regressors."
            );
        }

        batch = new(LayoutOf(width - Leading));
    }

    public Layout Layout => batch.Layout;

    public int Count => values.Count / width;

    public static Layout LayoutOf(int regressors) => new(regressors, Responses: 2);

    public void Add(Arguments arguments)
    {
        Span<double> row = stackalloc double[width];
        for (int i = 0; i < width; i++)
            row[i] = arguments[skipped + i].Finite(ArgumentNames[i]);
        if (row[1] < 0)
            throw new DynRdException("weight cannot be negative.");
        if (row[1] > 0)
            values.AddRange(row);
    }

    /// <summary>Hands over the rows collected so far, as one unit's.</summary>
    public WindowRows Take(Func<double, int> groupOfPeriod)
    {
        (batch.Units, batch.UnitStart) = (1, [0, Count]);
        batch.Reserve();
        for (int i = 0, at = 0; i < batch.Count; i++, at += width)
        {
            (batch.Group[i], batch.Weight[i]) = (groupOfPeriod(values[at]), values[at + 1]);
            (batch.Response(Outcome)[i], batch.Response(Treatment)[i]) = (values[at + 2], values[at + 3]);
            for (int c = 0; c < Layout.Dense; c++)
                batch.Columns[c][i] = values[at + Leading + c];
        }

        values.Clear();
        return batch;
    }
}
