using System.Text.Encodings.Web;
using System.Text.Unicode;
using DynRd.Pipeline.Reporting.Plots;
using Fluid;

namespace DynRd.Pipeline.Reporting.Pages;

/// <summary>Turns a page into one HTML file that needs no other.</summary>
internal static class PageWriter
{
    private static readonly Lazy<IFluidTemplate> Template = new(() => new FluidParser().Parse(Resource("page.liquid")));
    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    public static string Html(Page page)
    {
        var context = new TemplateContext(page);
        context.SetValue("Styles", Resource("page.css"));
        return Template.Value.Render(context, Encoder);
    }

    /// <summary>
    /// Writes a page in the background and throws it away: compiling the libraries takes longer than using them.
    /// </summary>
    public static void WarmUp() => _ = Task.Run(() => Html(SmallPage()));

    private static Page SmallPage()
    {
        var dots = new Series(Shape.Dots, Ink.Blue, [new Mark(0, 0, Low: -1, High: 1)]);
        var line = new Series(Shape.Line, Ink.Blue, [new Mark(0, 0), new Mark(1, 1)]);
        var chart = new Chart(XTitle: "", YTitle: "", [dots, line]);
        PageCell[] row = [PageCell.Number(0)];
        var figure = new Figure(Kind: "", Title: "", Message: "", chart, new Table(Headings: [""], [row]));
        return new Page(Title: "", Byline: "", Answers: [], [new Section(Title: "") { Figures = [figure] }]);
    }

    private static string Resource(string name)
    {
        Stream stream = typeof(PageWriter).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"The resource {name} is missing.");
        using var reader = new StreamReader(stream);
        return reader.ReadToEnd();
    }
}
