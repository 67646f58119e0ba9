using DynRd.Sql.Functions;
using DynRd.Sql.Native;
using DynRd.Statistics;

namespace DynRd.Sql.Hosts;

/// <summary>The rows of dynrd_estimate: the fields of an estimate, then what belongs with it as JSON.</summary>
internal sealed class EstimateRows(AnalysisResult analysis) : RowCursor
{
    private static readonly (string Name, Func<AnalysisResult, Estimate, string?> Json)[] Extras =
    [
        ("warnings", (all, _) =>
            ResultJson.Text(writer => ResultJson.WriteArray(writer, all.Warnings, ResultFields.Warning))
        ),
        ("diagnostics", Diagnostics),
        ("lags", (_, row) =>
            row.Lags.Count == 0
                ? null
                : ResultJson.Text(writer => ResultJson.WriteArray(writer, row.Lags, ResultFields.Lag))
        ),
        ("subgroup_test", SubgroupTest),
    ];

    private int current = -1;

    public static string[] Columns { get; } =
    [.. ResultFields.Estimate.Select(each => each.Name), .. Extras.Select(each => each.Name)];

    public override bool MoveNext() => ++current < analysis.Estimates.Count;

    public override void Column(int index, Result result)
    {
        (Estimate row, int fields) = (analysis.Estimates[current], ResultFields.Estimate.Count);
        result.SetField(
            index < fields ? ResultFields.Estimate[index].Get(row) : Extras[index - fields].Json(analysis, row)
        );
    }

    // The recursive method is checked through the naive one, which has the same rows.
    private static string? Diagnostics(AnalysisResult all, Estimate row)
    {
        Method method = row.Method == Method.Recursive ? Method.Naive : row.Method;
        Diagnostic[] checks =
        [
            .. all.Diagnostics.Where(check =>
                row.Subgroup is null && (check.Method, check.Gamma) == (method, row.Gamma)
            ),
        ];
        return checks.Length == 0 ? null : ResultJson.Text(writer => ResultJson.Write(writer, checks));
    }

    private static string? SubgroupTest(AnalysisResult all, Estimate row) =>
        row.Subgroup is null
        && all.SubgroupTests.FirstOrDefault(each => (each.Method, each.Gamma) == (row.Method, row.Gamma)) is { } test
            ? JsonObject.Text([.. ResultFields.SubgroupTest.Select(each => (each.Name, each.Get(test)))])
            : null;
}
