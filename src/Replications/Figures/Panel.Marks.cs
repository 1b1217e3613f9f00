using MathNet.Numerics.Statistics;
using OxyPlot;
using OxyPlot.Series;

namespace Cutpoint.Replications;

internal sealed partial class Panel
{
    /// <summary>A line through the points, broken wherever a value is not finite.</summary>
    public Panel Line(IEnumerable<double> xs, IEnumerable<double> ys, string? label = null, int? colour = null, bool dashed = false,
        double thickness = 1.8, bool markers = false)
    {
        var number = ColourOf(label, colour);
        var line = new LineSeries
        {
            Color = Palette.Colour(number),
            StrokeThickness = thickness,
            LineStyle = dashed ? LineStyle.Dash : number >= Palette.Count ? LineStyle.Dot : LineStyle.Solid,
            MarkerType = markers ? MarkerType.Circle : MarkerType.None,
            MarkerFill = Palette.Colour(number),
        };
        line.Points.AddRange(Pairs(xs, ys));
        return Add(line, label);
    }

    /// <summary>The graph of a function.</summary>
    public Panel Curve(double from, double to, Func<double, double> function, string? label = null, int? colour = null, bool dashed = false)
    {
        var xs = MathNet.Numerics.Generate.LinearSpaced(241, from, to);
        return Line(xs, xs.Select(function), label, colour, dashed);
    }

    public Panel Points(IEnumerable<double> xs, IEnumerable<double> ys, string? label = null, int? colour = null, double size = 3,
        bool hollow = false)
    {
        var paint = Palette.Colour(ColourOf(label, colour), hollow ? (byte)255 : (byte)200);
        var points = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = size,
            MarkerFill = hollow ? OxyColors.Transparent : paint,
            MarkerStroke = hollow ? paint : OxyColors.Undefined,
        };
        points.Points.AddRange(Pairs(xs, ys).Where(p => p.IsDefined()).Select(p => new ScatterPoint(p.X, p.Y)));
        return Add(points, label);
    }

    /// <summary>A shaded band between two lines. Give it its line's label or colour, and draw it first.</summary>
    public Panel Band(IEnumerable<double> xs, IEnumerable<double> lower, IEnumerable<double> upper, string? label = null,
        int? colour = null)
    {
        double[] at = [.. xs];
        var band = new AreaSeries { Fill = Palette.Colour(ColourOf(label, colour), 50), StrokeThickness = 0 };
        band.Points.AddRange(Pairs(at, lower));
        band.Points2.AddRange(Pairs(at, upper));
        return Add(band, label);
    }

    /// <summary>Vertical intervals, such as error bars.</summary>
    public Panel Intervals(IEnumerable<double> xs, IEnumerable<double> lower, IEnumerable<double> upper, int? colour = null) =>
        Line(xs.SelectMany(at => new[] { at, at, at }), lower.Zip(upper).SelectMany(ends => new[] { ends.First, ends.Second, double.NaN }),
            colour: colour, thickness: 1.2);

    /// <summary>Bars centred on xs. To group them, shift xs and narrow the bars; to stack them, give their bases.</summary>
    public Panel Bars(IEnumerable<double> xs, IEnumerable<double> heights, string? label = null, int? colour = null, double width = 0.8,
        IEnumerable<double>? bases = null)
    {
        var bars = new RectangleBarSeries
        {
            FillColor = Palette.Colour(ColourOf(label, colour), 200),
            StrokeColor = OxyColors.White,
            StrokeThickness = 0.5,
        };
        foreach (var (at, height, foot) in xs.Zip(heights, bases ?? Enumerable.Repeat(0.0, int.MaxValue)))
        {
            bars.Items.Add(new RectangleBarItem(at - (width / 2), foot, at + (width / 2), foot + height));
        }
        return Add(bars, label);
    }

    /// <summary>Counts in equal bins, over the values' range unless one is given.</summary>
    public Panel Histogram(IEnumerable<double> values, int bins = 20, string? label = null, int? colour = null,
        (double From, double To)? range = null)
    {
        double[] all = [.. values.Where(double.IsFinite)];
        var (from, to) = range ?? (all.Minimum(), all.Maximum());
        var step = to > from ? (to - from) / bins : 1;
        var counts = new double[bins];
        foreach (var value in all.Where(v => v >= from && v <= to))
        {
            counts[Math.Min((int)((value - from) / step), bins - 1)]++;
        }
        return Bars(counts.Select((_, bin) => from + ((bin + 0.5) * step)), counts, label, colour, step);
    }

    /// <summary>Tukey's box plot of the values, at one position.</summary>
    public Panel Box(double at, IEnumerable<double> values, string? label = null, int? colour = null, double width = 0.6)
    {
        double[] all = [.. values.Where(double.IsFinite)];
        if (all.Length == 0)
        {
            return this;
        }
        var (low, high) = (all.QuantileCustom(0.25, QuantileDefinition.R7), all.QuantileCustom(0.75, QuantileDefinition.R7));
        var inside = all.ToLookup(v => v >= low - (1.5 * (high - low)) && v <= high + (1.5 * (high - low)));
        var number = ColourOf(label, colour);
        var box = new BoxPlotSeries { Fill = Palette.Colour(number, 110), Stroke = OxyColors.Black, BoxWidth = width };
        box.Items.Add(new BoxPlotItem(at, inside[true].Min(), low, all.Median(), high, inside[true].Max()));
        return Add(box, label).Points(inside[false].Select(_ => at), inside[false], colour: number, size: 2, hollow: true);
    }
}
