using OxyPlot;

namespace Cutpoint.Replications;

/// <summary>One SVG picture: a grid of panels on a white ground.</summary>
/// <example><code>
/// var figure = new Figure(columns: 2);
/// figure.Panel("Dose", "Probability", "Logit").Curve(0, 10, Logistic, "fitted").Points(doses, shares, "observed");
/// var svg = figure.ToSvg();
/// </code></example>
internal sealed class Figure(int columns = 1, int width = 800, int panelHeight = 340)
{
    private readonly List<Panel> panels = [];

    /// <summary>Adds a panel after the others, row by row.</summary>
    public Panel Panel(string xLabel, string yLabel, string? title = null)
    {
        panels.Add(new Panel(xLabel, yLabel, title));
        return panels[^1];
    }

    public string ToSvg()
    {
        var canvas = new SvgCanvas(width, (panels.Count + columns - 1) / columns * panelHeight);
        var panelWidth = (double)width / columns;
        foreach (var (i, panel) in panels.Index())
        {
            var model = panel.Finish();
            ((IPlotModel)model).Update(true);
            ((IPlotModel)model).Render(canvas, new OxyRect(i % columns * panelWidth, i / columns * panelHeight, panelWidth, panelHeight));
            if (model.GetLastPlotException() is { } error)
            {
                throw new InvalidOperationException("The figure could not be drawn.", error);
            }
        }
        return canvas.ToSvg();
    }
}
