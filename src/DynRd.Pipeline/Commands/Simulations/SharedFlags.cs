using System.CommandLine;
using DynRd.Pipeline.Commands.Flags;
using DynRd.Statistics;

namespace DynRd.Pipeline.Commands.Simulations;

/// <summary>The flags and limits that <c>simulate</c>, <c>oracle</c> and <c>coverage</c> have in common.</summary>
internal static class SharedFlags
{
    /// <summary>A parameter with no natural limit stays within this, so that no reading overflows.</summary>
    public const double Huge = 1e6;

    /// <summary>The least value of a parameter that must be positive.</summary>
    private const double Tiny = 1e-6;

    private const int MostUnits = 100_000_000;
    private const int DefaultUnits = 1000;

    /// <summary>Seeds are read as doubles, which hold every whole number up to this.</summary>
    private const double LargestSeed = 1e15;

    /// <summary>The units in a sample.</summary>
    public static NumberOption Units(string help, bool isList = false) =>
        new("--units", help, least: 1, MostUnits, DefaultUnits) { IsWhole = true, IsList = isList };

    /// <summary>The units behind a simulated true effect, whose standard error needs two.</summary>
    public static NumberOption OracleUnits(string name, string help, int byDefault) =>
        new(name, help, least: 2, MostUnits, byDefault) { IsWhole = true };

    public static NumberOption Seed() =>
        new("--seed", "The same seed gives the same result.", least: 0, LargestSeed, byDefault: 1) { IsWhole = true };

    public static NumberOption Threads()
    {
        const string Help = "The most cores to use; the result is the same. Default: all.";
        return new NumberOption("--threads", Help, least: 1, most: 1024) { IsWhole = true };
    }

    public static int ReadThreads(NumberOption threads, ParseResult parsed) =>
        (int?)threads.ReadOrNull(parsed) ?? Environment.ProcessorCount;

    /// <summary>The values of a list that must be given unless it has a default.</summary>
    public static double[] ReadRequired(NumberOption list, ParseResult parsed)
    {
        double[] values = list.ReadAll(parsed);
        if (values.Length == 0)
            throw new OptionsException($"{list.Name} is required, as in {list.Name} 0.8.");
        return values;
    }

    /// <summary>A share or a chance.</summary>
    public static NumberOption Share(string name, string help, double byDefault) =>
        new(name, help, least: 0, most: 1, byDefault);

    public static NumberOption Positive(string name, string help, double? byDefault = null) =>
        new(name, help, Tiny, Huge, byDefault);

    public static NumberOption AnySign(string name, string help, double byDefault) =>
        new(name, help, -Huge, Huge, byDefault);
}
