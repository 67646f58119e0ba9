using System.Globalization;
using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace DynRd.Pipeline.Tests.Reporting;

/// <summary>A report, and the results printed with it.</summary>
internal sealed partial record Reported(string Html, JsonElement Json)
{
    public JsonElement Estimate => Json.GetProperty("estimates")[0];

    /// <summary>What a reader could see.</summary>
    public string Text =>
        WebUtility.HtmlDecode(Tags().Replace(Html[Html.IndexOf("<body>", StringComparison.Ordinal)..], " "));

    /// <summary>The cells of the table of rows and units.</summary>
    public string[] Counts => [.. Rows(Between("<table class=\"counts\">", "</table>"))[0].Select(cell => cell.Text)];

    /// <summary>The boxes of the first flow diagram, as in "Left out 40 no running value".</summary>
    public string[] Flow =>
        [.. Between("data-kind=\"flow\"", "</ol>").Split("<li").Skip(1).Select(box => WordsOf("<li" + box))];

    /// <summary>The rows of the first table of who is near the cutoff, with bars between cells.</summary>
    public string[] Sides =>
        [
            .. Rows(Between("<table class=\"sides\">", "</table>"))
                .Select(row => string.Join('|', row.Select(cell => cell.Text))),
        ];

    public bool Has(string kind) => Html.Contains($"data-kind=\"{kind}\"", StringComparison.Ordinal);

    /// <summary>The table under a plot.</summary>
    public (string Text, double Value)[][] Numbers(string kind) => Rows(Between($"data-kind=\"{kind}\"", "</figure>"));

    private static string WordsOf(string html) =>
        string.Join(' ', Tags().Replace(html, " ").Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));

    private static (string Text, double Value)[][] Rows(string html) =>
        [.. html.Split("<tr>").Select(CellsOf).Where(row => row.Length > 0)];

    private static (string Text, double Value)[] CellsOf(string row) => [.. Cells().Matches(row).Select(Read)];

    private static (string Text, double Value) Read(Match cell)
    {
        string text = WebUtility.HtmlDecode(cell.Groups["text"].Value);
        string value = WebUtility.HtmlDecode(cell.Groups["value"].Value);
        return (text, value == "" ? double.NaN : double.Parse(value, CultureInfo.InvariantCulture));
    }

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tags();

    [GeneratedRegex("<td class=\"[^\"]*\"(?: data-value=\"(?<value>[^\"]*)\")?>(?<text>[^<]*)</td>")]
    private static partial Regex Cells();

    private string Between(string start, string end)
    {
        int from = Html.IndexOf(start, StringComparison.Ordinal);
        Assert.True(from >= 0, $"The page has no {start}.");
        return Html[from..Html.IndexOf(end, from, StringComparison.Ordinal)];
    }
}

/// <summary>Small panels with a cutoff of 50, made to order, and their reports.</summary>
internal static class Clinic
{
    public const int Periods = 5;

    /// <summary>The columns are unit, period, running, outcome, site, age and limit, which is always 50.</summary>
    /// <param name="units">How many units.</param>
    /// <param name="outcome">From the unit, period, reading and age, the outcome; null leaves it empty.</param>
    /// <param name="site">A unit's site.</param>
    /// <param name="reading">Changes each reading.</param>
    public static string Csv(
        int units,
        Func<int, int, double, double, double?>? outcome = null,
        Func<int, string>? site = null,
        Func<double, double>? reading = null
    )
    {
        var random = new Random(1);
        var csv = new StringBuilder("unit,period,running,outcome,site,age,limit\n");
        for (int unit = 0; unit < units; unit++)
        {
            for (int period = 0; period < Periods; period++)
            {
                double running = 40 + 20 * random.NextDouble();
                double age = 80 * random.NextDouble();
                running = reading?.Invoke(running) ?? running;
                double? value = outcome is null ? Usual(running, age) : outcome(unit, period, running, age);
                string place = (site?.Invoke(unit) ?? "north").Replace("\"", "\"\"", StringComparison.Ordinal);
                csv.Append(
                    CultureInfo.InvariantCulture,
                    $"MRN{unit:00000},{period},{running},{value},\"{place}\",{age},50\n"
                );
            }
        }

        return csv.ToString();
    }

    /// <summary>Treatment adds 2, and the rest passes for noise.</summary>
    public static double Usual(double running, double age) =>
        (running >= 50 ? 2 : 0) + running / 10 + age / 40 + Math.Sin(1000 * age);

    public static Reported Report(string csv, params string[] options)
    {
        using var folder = new TempFolder();
        return Report(folder, [folder.Write("visits.csv", csv), .. options]);
    }

    public static Reported Report(TempFolder folder, params string[] args)
    {
        string[] Default(string flag, string value) => args.Contains(flag) ? [] : [flag, value];
        string page = folder.PathOf("report.html");
        JsonElement json = Tool.Run([
            "estimate",
            .. args,
            .. Default("--cutoff", "50"),
            .. Default("--gamma", "0.8"),
            "--format",
            "json",
            "--report",
            page,
        ]).Json;
        return new(File.ReadAllText(page), json);
    }
}
