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

    /// <summary>Writes a page and throws it away, in the background: compiling the libraries takes longer than using them.</summary>
    public static void WarmUp() =>
        _ = Task.Run(() =>
        {
            var chart = new Chart(
                "",
                "",
                [new(Shape.Dots, Ink.Blue, [new(0, 0, -1, 1)]), new(Shape.Line, Ink.Blue, [new(0, 0), new(1, 1)])]
            );
            return Html(
                new(
                    "",
                    "",
                    [],
                    [
                        new("")
                        {
                            Figures =
                            [
                                new(
                                    "",
                                    "",
                                    "",
                                    chart,
                                    new(
                                        "",
                                        [""],
                                        [
                                            [Cell.Number(0)],
                                        ]
                                    )
                                ),
                            ],
                        },
                    ]
                )
            );
        });

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(PageWriter).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
