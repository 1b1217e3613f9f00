namespace Cutpoint.Replications;

/// <summary>Draws a fit's probabilities, as <c>cutpoint fit --plot</c> does.</summary>
public static class ProbabilityPlot
{
    private const int MostLevels = 16, MostPanels = 60, TitleLength = 56;

    /// <summary>
    /// An SVG picture with a panel for each column: each level's probability and its interval as that column varies. Other numbers
    /// are held at their medians, other factors at their commonest levels, and random effects at zero.
    /// </summary>
    /// <exception cref="InputException">The fit is a choice model, or has over 16 levels of the response or 60 columns.</exception>
    public static string ToSvg(FittedModel fit, double confidence = Confidence.Usual)
    {
        var structure = fit.Source.RequireProblem("--plot").Structure;
        if (structure.Levels.Length > MostLevels || InputColumn.Of(structure).Count > MostPanels)
        {
            throw new InputException($"--plot can show {MostLevels} levels of the response and {MostPanels} columns at most. "
                + "Use 'cutpoint predict', and draw the part that matters.");
        }
        var curves = ProbabilityCurve.Of(fit, confidence);
        var figure = new Figure(columns: Math.Min(curves.Count, 2), width: curves.Count == 1 ? 640 : 960, panelHeight: 380);
        foreach (var curve in curves)
        {
            var title = curve.Held.Length == 0 ? null : "at " + Shorten(curve.Held, TitleLength);
            var panel = figure.Panel(Shorten(curve.Name, TitleLength), $"P({Shorten(structure.Formula.Response.Name, 36)})", title)
                .YRange(0, 1);
            Draw(panel, curve);
        }
        return figure.ToSvg();
    }

    private static void Draw(Panel panel, ProbabilityCurve curve)
    {
        var (prediction, levels) = (curve.Prediction, curve.Prediction.Levels);
        if (curve.Labels is { } labels)
        {
            var isCrowded = labels.Length * labels.Max(label => label.Length) > 50;
            panel.Categories(labels.Select(label => Shorten(label, 20)), angle: isCrowded ? -45 : 0);
        }
        for (var level = 0; level < levels.Count; level++)
        {
            double[] Row(Func<int, double[]> values) => [.. curve.Values.Select((_, row) => values(row)[level])];
            var (label, lower, upper) = (Shorten(levels[level], 24), Row(prediction.Lower), Row(prediction.Upper));
            if (curve.Labels is null)
            {
                int[] known = [.. Enumerable.Range(0, lower.Length).Where(row => !double.IsNaN(lower[row]))];
                panel.Band(known.Select(row => curve.Values[row]), known.Select(row => lower[row]), known.Select(row => upper[row]),
                    colour: level)
                    .Line(curve.Values, Row(prediction.Probabilities), label, level);
                continue;
            }
            var places = Array.ConvertAll(curve.Values, at => at + (0.8 * (((level + 0.5) / levels.Count) - 0.5)));
            panel.Bars(places, Row(prediction.Probabilities).Select(p => double.IsNaN(p) ? 0 : p), label, level, 0.8 / levels.Count)
                .Intervals(places, lower, upper, Palette.Black);
        }
    }

    private static string Shorten(string text, int most) =>
        text.Length <= most ? text : text[..(most - (char.IsLowSurrogate(text[most - 3]) ? 4 : 3))] + "...";
}
