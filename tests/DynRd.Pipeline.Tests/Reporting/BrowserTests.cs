using System.Globalization;
using System.Text.Json;
using DynRd.Pipeline.Tests.Panels;
using PuppeteerSharp;

namespace DynRd.Pipeline.Tests.Reporting;

public sealed class BrowserTests(Browser browser) : IClassFixture<Browser>
{
    // A plot is drawn if it has a size, a text alternative, labelled axes and coloured marks, all inside its box.
    private const string DrawnPlots = """
        [...document.querySelectorAll('figure')].filter(figure => {
            const svg = figure.querySelector('[role=img] svg');
            const box = svg.getBoundingClientRect();
            const inside = part => {
                const b = part.getBoundingClientRect();
                return b.left >= box.left - 8 && b.right <= box.right + 8
                    && b.top >= box.top - 8 && b.bottom <= box.bottom + 8;
            };
            const marks = [...svg.querySelectorAll('ellipse, rect, polygon, polyline')];
            const labels = [...svg.querySelectorAll('text')];
            const isBlue = part => /0, 114, 178/.test(getComputedStyle(part).fill + getComputedStyle(part).stroke);
            return box.width > 280 && box.height > 80 && svg.parentElement.ariaLabel.length > 40 && labels.length > 3
                && marks.some(isBlue) && [...marks, ...labels].every(inside);
        }).map(figure => figure.dataset.kind)
        """;

    private static readonly string[] EstimateColumns =
    [
        "estimate",
        "ci_lower",
        "ci_upper",
        "std_error",
        "p_value",
        "outcome_jump",
        "treatment_jump",
        "bandwidth",
    ];

    [Theory]
    [InlineData(1100)]
    [InlineData(360)]
    public async Task Each_count_of_a_flow_is_inside_its_box_and_each_box_on_the_page(int width)
    {
        const string CountsInside = """
            [...document.querySelectorAll('.flow b')].filter(count => {
                const box = count.parentElement.getBoundingClientRect();
                return count.getBoundingClientRect().bottom <= box.bottom && box.right <= innerWidth;
            }).length
            """;
        using var extract = new Ingestion.Health.Clinic();
        extract.Load(Practice.Write(extract)).Succeeded();
        extract.PanelOf("4548-4", "--min-age", "18").Succeeded();
        Reported report = Clinic.Report(extract.Folder, extract.Db, "--table", "p", "--cutoff", "6");

        (IPage page, List<string> trouble) = await browser.Open(extract.Folder.PathOf("report.html"), width);
        Assert.Equal(report.Flow.Length, await page.EvaluateExpressionAsync<int>(CountsInside));
        Assert.Empty(trouble);
    }

    [Theory]
    [InlineData(1100)]
    [InlineData(360)]
    public async Task The_page_agrees_with_the_json_draws_every_plot_and_requests_nothing(int width)
    {
        using var folder = new TempFolder();
        string[] options =
        [
            "--gamma",
            "0.5,0.8",
            "--cost",
            "1",
            "--by",
            "site",
            "--bandwidth",
            "4",
            "--db",
            folder.PathOf("clinic.db"),
        ];
        Reported Run(int units) =>
            Clinic.Report(
                folder,
                [
                    folder.Write("visits.csv", Clinic.Csv(units, site: unit => unit % 2 == 0 ? "north" : "south")),
                    .. options,
                ]
            );
        Run(200);
        Reported report = Run(400);
        (IPage page, List<string> trouble) = await browser.Open(folder.PathOf("report.html"), width);
        Task<string[]> Texts(string selector) =>
            page.EvaluateFunctionAsync<string[]>(
                "s => [...document.querySelectorAll(s)].map(e => e.innerText)",
                selector
            );
        double Json(string field) => report.Estimate.GetProperty(field).GetDouble();

        AssertRounded(Json("estimate"), (await Texts(".effect data"))[0]);
        string[] interval = (await Texts(".interval"))[0].Split(' ');
        AssertRounded(Json("ci_lower"), interval[^3]);
        AssertRounded(Json("ci_upper"), interval[^1]);
        Assert.EndsWith(report.Estimate.GetProperty("advice").GetString()!, (await Texts(".decision"))[0]);
        Assert.Equal(
            [2000, 0, Json("rows"), Json("units"), Json("units_in_window")],
            (await Texts(".counts td")).Select(Parse)
        );

        double[] expected =
        [
            .. report
                .Json.GetProperty("estimates")
                .EnumerateArray()
                .SelectMany(e => EstimateColumns.Select(field => e.GetProperty(field).GetDouble())),
        ];
        Assert.Equal(
            expected,
            await page.EvaluateExpressionAsync<double[]>(
                "[...document.querySelectorAll('.estimates td.number')].map(e => +e.dataset.value)"
            )
        );
        Assert.All(expected.Zip(await Texts(".estimates td.number")), pair => AssertRounded(pair.First, pair.Second));
        Assert.Equal(
            report
                .Json.GetProperty("diagnostics")
                .EnumerateArray()
                .Select(check => $"{check.GetProperty("name")} {check.GetProperty("status")}"),
            await page.EvaluateExpressionAsync<string[]>(
                "[...document.querySelectorAll('.checks tbody tr')]"
                    + ".map(r => r.cells[0].dataset.value + ' ' + r.cells[1].className)"
            )
        );

        Assert.Equal(
            ["outcome", "treatment", "lag", "gamma", "bandwidth", "method", "subgroup", "runs", "density"],
            await page.EvaluateExpressionAsync<string[]>(DrawnPlots)
        );
        Near.Equal(Json("outcome_jump"), await DrawnJump(page, "outcome"), relative: 0.002);
        Near.Equal(Json("treatment_jump"), await DrawnJump(page, "treatment"), relative: 0.002);
        await AssertSelfContained(page, trouble);
    }

    [Fact]
    public async Task Markup_in_names_and_labels_stays_text()
    {
        const string Outcome = "</title><script>alert(1)</script>",
            Running = "=z' onload='x\"><img src=x>",
            Site = "{{ Title }}&amp;";
        string[] labels = ["</text></svg><b>x", "a^{2}_{i}\"&lt;", "=1+1 ]]> 東京 😀"];
        static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        string csv = Clinic
            .Csv(400, site: unit => unit % 4 == 3 ? "bell\u0007" : labels[unit % 4])
            .Replace(
                "running,outcome,site",
                $"{Quoted(Running)},{Quoted(Outcome)},{Quoted(Site)}",
                StringComparison.Ordinal
            );
        using var folder = new TempFolder();
        Clinic.Report(folder, folder.Write("a&b'.csv", csv), "--running", Running, "--outcome", Outcome, "--by", Site);

        (IPage page, List<string> trouble) = await browser.Open(folder.PathOf("report.html"), 360);
        Assert.Equal($"What moving the {Running} cutoff would do to {Outcome}", await page.GetTitleAsync());
        Assert.Equal(
            $"By {Site}",
            await page.EvaluateExpressionAsync<string>("document.querySelector('[data-kind=subgroup] h3').textContent")
        );
        string[] drawn = await page.EvaluateExpressionAsync<string[]>(
            "[...document.querySelectorAll('[data-kind=subgroup] svg text')]"
                + ".map(e => e.textContent.replaceAll('\\u2060', ''))"
        );
        Assert.All([.. labels, "bell\uFFFD"], label => Assert.Contains(label, drawn));
        await AssertSelfContained(page, trouble);
    }

    [Theory]
    [InlineData("oracle autoregressive --gamma 0.5,0.8,1", "outcome treatments effect")]
    [InlineData(
        "oracle glucose --units 20 --cutoff 140,150 --days 1,2 --gamma 0.9,1",
        "outcome treatments effect outcome treatments effect"
    )]
    [InlineData(
        "coverage autoregressive --units 200,400 --replications 5 --gamma 0.8 --method dynamic,static",
        "coverage width"
    )]
    public async Task The_oracle_and_coverage_have_pages_too(string command, string plots)
    {
        using var folder = new TempFolder();
        JsonElement rows = Tool.Run([
            .. command.Split(' '),
            "--format",
            "json",
            "--report",
            folder.PathOf("page.html"),
        ]).Json;
        (IPage page, List<string> trouble) = await browser.Open(folder.PathOf("page.html"), 360);
        Assert.Equal(plots.Split(' '), await page.EvaluateExpressionAsync<string[]>(DrawnPlots));

        string field = plots.StartsWith("coverage", StringComparison.Ordinal) ? "coverage" : "effect";
        double[] shown = await page.EvaluateFunctionAsync<double[]>(
            """
            field => {
                const table = document.querySelector('table.results');
                const column = [...table.rows[0].cells].findIndex(cell => cell.textContent == field);
                return [...table.tBodies[0].rows].map(row => +row.cells[column].dataset.value);
            }
            """,
            field
        );
        Assert.Equal(rows.EnumerateArray().Select(row => row.GetProperty(field).GetDouble()), shown);
        double[] plotted = await page.EvaluateExpressionAsync<double[]>(
            $"[...document.querySelectorAll('[data-kind={field}] td:last-child')].map(e => +e.dataset.value)"
        );
        Assert.NotEmpty(plotted);
        Assert.All(plotted, value => Assert.Contains(value, shown));
        await AssertSelfContained(page, trouble);
    }

    private static double Parse(string text) => double.Parse(text, NumberStyles.Any, CultureInfo.InvariantCulture);

    /// <summary>The text is the value, rounded to two significant digits or more.</summary>
    private static void AssertRounded(double value, string text) =>
        Assert.Contains(
            Parse(text),
            Enumerable.Range(2, 8).Select(digits => Parse(value.ToString($"g{digits}", CultureInfo.InvariantCulture)))
        );

    /// <summary>The gap between the two fitted lines at the cutoff, measured against the axis's own labels.</summary>
    private static Task<double> DrawnJump(IPage page, string kind) =>
        page.EvaluateFunctionAsync<double>(
            """
            kind => {
                const svg = document.querySelector(`[data-kind=${kind}] svg`);
                const lines = [...svg.querySelectorAll('polyline')];
                const start = ink => lines.find(line => getComputedStyle(line).stroke == ink).points[0].y;
                const [one, two] = svg.querySelectorAll('text[text-anchor=end]');
                const y = label => label.transform.baseVal[0].matrix.f;
                const gap = start('rgb(0, 114, 178)') - start('rgb(217, 142, 0)');
                return gap * (two.textContent - one.textContent) / (y(two) - y(one));
            }
            """,
            kind
        );

    private static async Task AssertSelfContained(IPage page, List<string> trouble)
    {
        Assert.Equal(
            0,
            await page.EvaluateExpressionAsync<int>(
                "document.querySelectorAll('script, img, b, [onload], [src], body [href]').length"
            )
        );
        Assert.True(
            await page.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
            "The page is wider than the screen."
        );
        Assert.Empty(trouble);
        await page.CloseAsync();
    }
}
