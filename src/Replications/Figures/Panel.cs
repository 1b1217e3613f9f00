using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace Cutpoint.Replications;

/// <summary>
/// One pair of axes and what is drawn on them. Whatever has a label enters the legend. Without a <see cref="Palette"/> colour,
/// each new label takes the next one and a repeated label keeps its own.
/// </summary>
internal sealed partial class Panel
{
    private static readonly OxyColor Grid = OxyColor.FromRgb(235, 235, 235);
    private readonly List<string> labels = [];
    private readonly PlotModel model;
    private readonly string xLabel, yLabel;
    private Axis x = new LinearAxis(), y = new LinearAxis();
    private (double From, double To) xRange = (double.NaN, double.NaN), yRange = (double.NaN, double.NaN);

    public Panel(string xLabel, string yLabel, string? title)
    {
        (this.xLabel, this.yLabel) = (xLabel, yLabel);
        model = new PlotModel
        {
            Title = title,
            TitleFontSize = 13,
            Culture = System.Globalization.CultureInfo.InvariantCulture,
            Padding = new OxyThickness(8, 8, 16, 8),
            PlotAreaBorderColor = OxyColors.Gray,
        };
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendPadding = 0,
            LegendItemSpacing = 14,
        });
    }

    public Panel LogX()
    {
        x = new LogarithmicAxis();
        return this;
    }

    public Panel LogY()
    {
        y = new LogarithmicAxis();
        return this;
    }

    public Panel XRange(double from, double to)
    {
        xRange = (from, to);
        return this;
    }

    public Panel YRange(double from, double to)
    {
        yRange = (from, to);
        return this;
    }

    /// <summary>Names the positions 0, 1, 2, ... of the horizontal axis, for bars and boxes.</summary>
    public Panel Categories(IEnumerable<string> names, double angle = 0)
    {
        string[] all = [.. names];
        x = new LinearAxis
        {
            MajorStep = 1,
            MinorStep = 1,
            Angle = angle,
            LabelFormatter = at => all.ElementAtOrDefault((int)Math.Round(at)) ?? "",
        };
        return XRange(-0.6, all.Length - 0.4);
    }

    /// <summary>A dashed rule across the panel. It does not widen the axes.</summary>
    public Panel HorizontalRule(double at, string? text = null) => Rule(new() { Type = LineAnnotationType.Horizontal, Y = at }, text);

    /// <inheritdoc cref="HorizontalRule"/>
    public Panel VerticalRule(double at, string? text = null) => Rule(new() { Type = LineAnnotationType.Vertical, X = at }, text);

    /// <summary>Text centred just above a point.</summary>
    public Panel Label(double atX, double atY, string text)
    {
        model.Annotations.Add(new TextAnnotation
        {
            TextPosition = new DataPoint(atX, atY),
            Text = text,
            StrokeThickness = 0,
            FontSize = 11,
            TextVerticalAlignment = VerticalAlignment.Bottom,
        });
        return this;
    }

    internal PlotModel Finish()
    {
        model.Axes.Clear();
        model.Axes.Add(Styled(x, AxisPosition.Bottom, xLabel, xRange));
        model.Axes.Add(Styled(y, AxisPosition.Left, yLabel, yRange));
        y.MajorGridlineStyle = LineStyle.Solid;
        y.MinimumPadding = model.Series.All(series => series is OxyPlot.Series.RectangleBarSeries) ? 0 : y.MinimumPadding;
        return model;
    }

    private static Axis Styled(Axis axis, AxisPosition position, string label, (double From, double To) range)
    {
        (axis.Position, axis.Title, axis.Minimum, axis.Maximum) = (position, label, range.From, range.To);
        (axis.MinimumPadding, axis.MaximumPadding, axis.MinorTickSize, axis.MajorTickSize) = (0.03, 0.03, 0, 4);
        (axis.MajorGridlineColor, axis.TicklineColor, axis.AxisTitleDistance) = (Grid, OxyColors.Gray, 8);
        axis.IntervalLength = position == AxisPosition.Left ? 40 : 60;
        axis.LabelFormatter ??= at => Text.Number(at + 0.0, at == 0 || Math.Abs(at) is >= 1e-4 and < 1e6 ? "#,0.########" : "0.##e0");
        return axis;
    }

    private Panel Rule(LineAnnotation rule, string? text)
    {
        (rule.Text, rule.Color, rule.LineStyle, rule.FontSize) = (text, OxyColors.DimGray, LineStyle.Dash, 11);
        rule.TextOrientation = AnnotationTextOrientation.Horizontal;
        model.Annotations.Add(rule);
        return this;
    }

    private int ColourOf(string? label, int? chosen)
    {
        if (label is not null && !labels.Contains(label))
        {
            labels.Add(label);
        }
        return chosen ?? (label is null ? Palette.Blue : labels.IndexOf(label));
    }

    private Panel Add(OxyPlot.Series.Series series, string? label)
    {
        series.Title = model.Series.Any(earlier => earlier.Title == label) ? null : label;
        model.Series.Add(series);
        return this;
    }

    private static IEnumerable<DataPoint> Pairs(IEnumerable<double> xs, IEnumerable<double> ys) =>
        xs.Zip(ys, (a, b) => double.IsFinite(a) && double.IsFinite(b) ? new DataPoint(a, b) : DataPoint.Undefined);
}
