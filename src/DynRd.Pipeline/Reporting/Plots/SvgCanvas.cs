using System.Text;
using OxyPlot;

namespace DynRd.Pipeline.Reporting.Plots;

/// <summary>OxyPlot's SVG writer, which escapes text, fitted for several drawings in one page.</summary>
internal sealed class SvgCanvas(Stream stream, double width, double height)
    : SvgRenderContext(
        stream,
        width,
        height,
        isDocument: false,
        new PdfRenderContext(width, height, OxyColors.Undefined),
        OxyColors.Undefined
    )
{
    public static string Render(IPlotModel model, double width, double height)
    {
        using var stream = new MemoryStream();
        using var canvas = new SvgCanvas(stream, width, height);
        model.Update(true);
        model.Render(canvas, new(0, 0, width, height));

        // OxyPlot would draw its stack trace in place of the plot.
        if (((PlotModel)model).GetLastPlotException() is { } fault)
            throw new InvalidOperationException("A plot could not be drawn.", fault);
        canvas.Complete();
        canvas.Flush();

        // Its own opening tag has a fixed size and no viewBox.
        string svg = Encoding.UTF8.GetString(stream.ToArray());
        int content = svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal));
        return FormattableString.Invariant(
            $"<svg viewBox=\"0 0 {width} {height}\" aria-hidden=\"true\"{svg[content..]}"
        );
    }

    /// <summary>Errs on the wide side, since the reader's font is unknown; the PDF measurer knows only Latin letters. It only sets margins.</summary>
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text)
            ? OxySize.Empty
            : new(
                fontSize
                    * text.Sum(letter =>
                        letter >= '\u2e80' ? 1
                        : char.IsUpper(letter) ? 0.75
                        : 0.62
                    ),
                fontSize * 1.2
            );

    // Every drawing would give its clip paths the same ids. The axes hold all the marks, so nothing needs clipping.
    protected override void SetClip(OxyRect clippingRectangle) { }

    protected override void ResetClip() { }
}
