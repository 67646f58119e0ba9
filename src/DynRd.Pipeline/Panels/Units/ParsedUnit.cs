using System.Globalization;
using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Panels.Units;

/// <summary>A unit of measure as a multiple of base units, read by UCUM's grammar but in any letter case.</summary>
/// <param name="Size">How many of the base units it is.</param>
/// <param name="Dimension">
/// The base units above and below the line, as in <c>g/m.m.m</c>. Only lengths cancel, so that mmol/mol, mg/g and %
/// stay apart, and moles, equivalents and international units are never taken for each other or for a count.
/// </param>
internal sealed partial record ParsedUnit(double Size, string Dimension)
{
    private const string Metre = "m";
    private const string Litre = "m.m.m";
    private const double CubicMetresPerLitre = 1e-3;
    private const double GramsPerPound = 453.59237;
    private const double MetresPerInch = 0.0254;
    private const double PascalsPerMmHg = 133.322;
    private const double PascalsPerCmWater = 98.0665;

    /// <summary>An enzyme unit is a micromole a minute, and a katal a mole a second.</summary>
    private const double EnzymeUnitsPerKatal = 60e6;

    private static readonly Dictionary<char, double> Prefixes = new()
    {
        ['k'] = 1e3,
        ['d'] = 1e-1,
        ['c'] = 1e-2,
        ['m'] = 1e-3,
        ['u'] = 1e-6,
        ['n'] = 1e-9,
        ['p'] = 1e-12,
        ['f'] = 1e-15,
    };

    /// <summary>The symbols that take a prefix.</summary>
    private static readonly Dictionary<string, Atom> Metric = new()
    {
        ["g"] = new(1, "g"),
        ["m"] = new(1, Metre),
        ["l"] = new(CubicMetresPerLitre, Litre),
        ["s"] = new(1, "s"),
        ["mol"] = new(1, "mol"),
        ["eq"] = new(1, "eq"),
        ["osm"] = new(1, "osm"),
        ["iu"] = new(1, "iu"),
        ["u"] = new(1, "u"),
        ["kat"] = new(EnzymeUnitsPerKatal, "u"),
        ["pa"] = new(1, "pa"),
    };

    /// <summary>The symbols that take none, without their brackets and underscores.</summary>
    private static readonly Dictionary<string, Atom> Whole = new (string Symbols, Atom Atom)[]
    {
        ("% percent", new(0.01, "")),
        ("# cells beats breaths", new(1, "")),
        ("sec", new(1, "s")),
        ("min", new(TimeSpan.SecondsPerMinute, "s")),
        ("h hr", new(TimeSpan.SecondsPerHour, "s")),
        ("d day", new(TimeSpan.SecondsPerDay, "s")),
        ("lb lbs lbav", new(GramsPerPound, "g")),
        ("oz ozav", new(GramsPerPound / 16, "g")),
        ("in ini", new(MetresPerInch, Metre)),
        ("ft fti", new(MetresPerInch * 12, Metre)),
        ("mmhg", new(PascalsPerMmHg, "pa")),
        ("cmh2o", new(PascalsPerCmWater, "pa")),
    }
        .SelectMany(each => each.Symbols.Split(' '), (each, symbol) => KeyValuePair.Create(symbol, each.Atom))
        .ToDictionary();

    /// <summary>Reads a unit in lower case and without annotations. Null if any part of it is not known.</summary>
    public static ParsedUnit? Parse(string unit)
    {
        var product = new Product();
        var signsOfBrackets = new Stack<int>([1]);
        int sign = 1;
        foreach (Match part in Part().Matches(unit))
        {
            switch (part.Value)
            {
                case "/":
                    sign = -signsOfBrackets.Peek();
                    break;
                case ".":
                    sign = signsOfBrackets.Peek();
                    break;
                case "(":
                    signsOfBrackets.Push(sign);
                    break;
                case ")" when signsOfBrackets.Count > 1:
                    signsOfBrackets.Pop();
                    break;
                default:
                    if (AtomOf(part) is not { } atom)
                        return null;
                    int exponent = part.Groups["exponent"] is { Success: true } power ? (int)Number(power) : 1;
                    product.Multiply(atom, sign * exponent);
                    break;
            }
        }

        return double.IsNormal(product.Size) ? new ParsedUnit(product.Size, product.Dimension) : null;
    }

    private static double Number(Group digits) => double.Parse(digits.Value, CultureInfo.InvariantCulture);

    private static Atom? AtomOf(Match part)
    {
        if (part.Groups["ten"].Success)
            return new Atom(10, "");
        if (part.Groups["number"] is { Success: true } number)
            return new Atom(Number(number), "");

        string symbol = part.Groups["symbol"].Value;
        if ((Whole.GetValueOrDefault(symbol) ?? Metric.GetValueOrDefault(symbol)) is { } atom)
            return atom;
        if (symbol == "" || !Prefixes.TryGetValue(symbol[0], out double prefix))
            return null;
        return Metric.GetValueOrDefault(symbol[1..]) is { } plain ? plain with { Size = prefix * plain.Size } : null;
    }

    /// <summary>A power of ten, a whole number, a symbol with its exponent, or any other character.</summary>
    [GeneratedRegex(
        @"x?(?<ten>10)[*^e](?<exponent>[+-]?[0-9]{1,2})|(?<number>[0-9]{1,9})"
            + @"|(?<symbol>cmh2o|[a-z%#]+)\^?(?<exponent>[+-]?[0-9])?|."
    )]
    private static partial Regex Part();

    /// <summary>A symbol's size, and its base units with dots between them.</summary>
    private sealed record Atom(double Size, string Bases);

    /// <summary>The symbols of a unit, multiplied out.</summary>
    private sealed class Product
    {
        private readonly List<string> above = [];
        private readonly List<string> below = [];

        public double Size { get; private set; } = 1;

        public string Dimension => $"{Sorted(above)}/{Sorted(below)}";

        private static string Sorted(List<string> bases) => string.Join('.', bases.Order(StringComparer.Ordinal));

        public void Multiply(Atom atom, int exponent)
        {
            Size *= Math.Pow(atom.Size, exponent);
            List<string> side = exponent > 0 ? above : below;
            List<string> otherSide = exponent > 0 ? below : above;
            string[] bases = atom.Bases.Split('.', StringSplitOptions.RemoveEmptyEntries);
            foreach (string each in Enumerable.Repeat(bases, Math.Abs(exponent)).SelectMany(all => all))
            {
                bool cancels = each == Metre && otherSide.Remove(Metre);
                if (!cancels)
                    side.Add(each);
            }
        }
    }
}
