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
    /// <summary>Where Unicode's Chinese, Japanese and Korean blocks begin, whose letters are square.</summary>
    private const char FirstWideLetter = '\u2e80';

    // As shares of the font's size.
    private const double WideLetterWidth = 1;
    private const double CapitalWidth = 0.75;
    private const double LetterWidth = 0.62;
    private const double LineHeight = 1.2;

    public static string Render(PlotModel model, double width, double height)
    {
        using var stream = new MemoryStream();
        using var canvas = new SvgCanvas(stream, width, height);
        IPlotModel plot = model;
        plot.Update(updateData: true);
        plot.Render(canvas, new OxyRect(0, 0, width, height));

        // OxyPlot would draw its stack trace in place of the plot.
        if (model.GetLastPlotException() is { } fault)
            throw new InvalidOperationException("A plot could not be drawn.", fault);
        canvas.Complete();
        canvas.Flush();
        return Scalable(Encoding.UTF8.GetString(stream.ToArray()), width, height);
    }

    /// <summary>
    /// A guess that only sets margins. It errs on the wide side, since the reader's font is unknown. OxyPlot's own
    /// measurer knows only Latin letters.
    /// </summary>
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new OxySize(fontSize * text.Sum(WidthOf), fontSize * LineHeight);

    // Every drawing would give its clip paths the same ids. The axes hold all the marks, so nothing needs clipping.
    protected override void SetClip(OxyRect clippingRectangle) { }

    protected override void ResetClip() { }

    /// <summary>Replaces OxyPlot's opening tag, which has a fixed size and no viewBox.</summary>
    private static string Scalable(string svg, double width, double height)
    {
        int tagStart = svg.IndexOf("<svg", StringComparison.Ordinal);
        string content = svg[(svg.IndexOf('>', tagStart) + 1)..];
        return FormattableString.Invariant($"<svg viewBox=\"0 0 {width} {height}\" aria-hidden=\"true\">{content}");
    }

    private static double WidthOf(char letter)
    {
        if (letter >= FirstWideLetter)
            return WideLetterWidth;
        return char.IsUpper(letter) ? CapitalWidth : LetterWidth;
    }
}
