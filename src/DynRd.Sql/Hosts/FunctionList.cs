using System.Reflection;
using DynRd.Sql.Functions;
using DynRd.Sql.Native;

namespace DynRd.Sql.Hosts;

/// <summary>Every public SQL function. The tool, the .NET library and the loadable extension all register this one list.</summary>
internal static class FunctionList
{
    private const int AnyNumber = -1;

    public static IReadOnlyList<SqlFunction> All { get; } =
    [
        // Pure too. It is declared apart because the estimator registers it alone, at start-up.
        DiscountedSumFunction.Function,
        new ScalarFunction("dynrd_kernel", 2, Traits.Pure, KernelFunction.Call),
        new ScalarFunction("dynrd_kernel", 3, Traits.Pure, KernelFunction.Call),
        new AggregateFunction("dynrd_moments", AnyNumber, Traits.Pure, () => new MomentsFunction()),
        new AggregateFunction("dynrd_merge", 1, Traits.Pure, () => new MergeFunction()),
        new ScalarFunction("dynrd_solve", 1, Traits.Pure, SolvedMoments.Call),
        new AggregateFunction("dynrd_influence", AnyNumber, Traits.Pure, () => new InfluenceFunction()),
        new TableFunction(
            "dynrd_estimate",
            ["source", "options"],
            Traits.DirectOnly,
            EstimateRows.Columns,
            EstimateFunction.Open
        ),
        // Not deterministic, like sqlite_version: an index on it would go stale at an upgrade.
        new ScalarFunction("dynrd_version", 0, Traits.Innocuous, (_, result) => result.Set(Version)),
    ];

    private static string Version =>
        typeof(FunctionList).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static void Register(Connection connection)
    {
        foreach (SqlFunction function in All)
            function.Register(connection);
    }
}
