using System.Security;
using System.Text;
using OxyPlot;

namespace Cutpoint.Replications;

/// <summary>
/// Draws OxyPlot's shapes as SVG. OxyPlot's own exporter takes one plot and writes every digit; this one takes several, and
/// rounds to a tenth of a pixel so that a file does not change with the last bits of a fit.
/// </summary>
internal sealed class SvgCanvas(int width, int height) : ClippingRenderContext
{
    private readonly StringBuilder body = new();
    private int clips;

    public string ToSvg() =>
        $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{N(width)}\" height=\"{N(height)}\" viewBox=\"0 0 {N(width)} {N(height)}\" "
        + "font-family=\"Helvetica, Arial, sans-serif\" stroke-linejoin=\"round\">\n"
        + $"<rect width=\"100%\" height=\"100%\" fill=\"#ffffff\"/>\n{body}</svg>\n";

    public override void DrawLine(IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[] dashArray, LineJoin lineJoin) =>
        Add($"<polyline points=\"{Points(points)}\"{Paint(OxyColors.Undefined, stroke, thickness, dashArray)}/>");

    public override void DrawPolygon(IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness,
        EdgeRenderingMode edgeRenderingMode, double[] dashArray, LineJoin lineJoin) =>
        Add($"<polygon points=\"{Points(points)}\"{Paint(fill, stroke, thickness, dashArray)}/>");

    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        Add($"<circle cx=\"{N(rect.Center.X)}\" cy=\"{N(rect.Center.Y)}\" r=\"{N(rect.Width / 2)}\"{Paint(fill, stroke, thickness)}/>");

    public override void DrawText(ScreenPoint p, string text, OxyColor fill, string fontFamily, double fontSize, double fontWeight,
        double rotation, HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize)
    {
        if (string.IsNullOrEmpty(text))
        {
            return;
        }
        // Renderers disagree about dominant-baseline, so the baseline is placed by hand.
        var drop = fontSize * verticalAlignment switch { VerticalAlignment.Top => 0.9, VerticalAlignment.Middle => 0.35, _ => -0.25 };
        var anchor = horizontalAlignment switch { HorizontalAlignment.Left => "start", HorizontalAlignment.Center => "middle", _ => "end" };
        var turn = rotation == 0 ? "" : $" transform=\"rotate({N(rotation)} {N(p.X)} {N(p.Y)})\"";
        var weight = fontWeight > FontWeights.Normal ? " font-weight=\"bold\"" : "";
        var legal = Text.Printable(text).Replace('\ufffe', '\ufffd').Replace('\uffff', '\ufffd');
        Add($"<text x=\"{N(p.X)}\" y=\"{N(p.Y + drop)}\" font-size=\"{N(fontSize)}\" text-anchor=\"{anchor}\" fill=\"{Hex(fill)}\""
            + $"{weight}{turn}>{SecurityElement.Escape(legal)}</text>");
    }

    /// <summary>An estimate from the average width of a letter, since no font is at hand.</summary>
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new((text?.Length ?? 0) * fontSize * 0.56, string.IsNullOrEmpty(text) ? 0 : fontSize * 1.2);

    protected override void SetClip(OxyRect clippingRectangle)
    {
        var (id, area) = ($"clip{N(++clips)}", clippingRectangle);
        Add($"<clipPath id=\"{id}\"><rect x=\"{N(area.Left)}\" y=\"{N(area.Top)}\" width=\"{N(area.Width)}\" height=\"{N(area.Height)}\"/>"
            + $"</clipPath><g clip-path=\"url(#{id})\">");
    }

    protected override void ResetClip() => Add("</g>");

    private static string N(double value) => Text.Number(Math.Round(Math.Clamp(value, -1e6, 1e6) + 1e-4, 1));

    private static string Hex(OxyColor colour) => "#" + Convert.ToHexStringLower([colour.R, colour.G, colour.B]);

    private static string Points(IList<ScreenPoint> points) => string.Join(' ', points.Select(p => $"{N(p.X)},{N(p.Y)}"));

    private static string Paint(OxyColor fill, OxyColor stroke, double thickness, double[]? dashes = null)
    {
        static string Colour(string role, OxyColor colour) => $" {role}=\"{Hex(colour)}\""
            + (colour.A < 255 ? $" {role}-opacity=\"{Text.Number(colour.A / 255.0, "0.##")}\"" : "");

        var paint = fill.IsVisible() ? Colour("fill", fill) : " fill=\"none\"";
        if (stroke.IsVisible() && thickness > 0)
        {
            paint += Colour("stroke", stroke) + $" stroke-width=\"{N(thickness)}\"";
            paint += dashes is { Length: > 0 } ? $" stroke-dasharray=\"{string.Join(' ', dashes.Select(d => N(d * thickness)))}\"" : "";
        }
        return paint;
    }

    private void Add(string element) => body.Append(element).Append('\n');
}
