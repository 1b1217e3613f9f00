using Cutpoint.Series;

namespace Cutpoint.Replications;

/// <summary>Draws a fitted series, as <c>cutpoint series --plot</c> does.</summary>
public static class SeriesFigure
{
    // More would be unreadable, and the table of fitted values has them all.
    private const int MostPatients = 6, MostCurves = 11, MostTimes = 1000;

    /// <summary>
    /// An SVG picture of the mean, the dispersion, the probabilities and P(Y &gt;= k) over time, for each of the first six patients.
    /// Where other predictors vary, the lines follow their observed values.
    /// </summary>
    public static string ToSvg(this SeriesFit fit)
    {
        var (data, figure) = (fit.Data, new Figure(columns: 2, width: 960, panelHeight: 320));
        var (y, labels) = (data.Formula.Response.Name, data.Outcome.Labels);
        var axis = data.TimeScale.Name + (data.TimeScale.FirstDay is null ? "" : $" (day 1 is {data.TimeScale.Label(1)})");
        foreach (var own in Enumerable.Range(0, data.Rows).GroupBy(row => data.Patients[row]).Take(MostPatients))
        {
            var rows = Spread([.. own], MostTimes);
            var (curves, times) = (new SeriesCurves(fit, data.Table.Rows(rows)), Array.ConvertAll(rows, row => data.Times[row]));
            var whose = fit.Specification.Patient is { } patient ? $", {patient} {data.Table[patient].Label(rows[0])}" : "";
            IEnumerable<double> Edge(int side) => curves.Mean.Zip(curves.Sd, (mean, sd) => mean + (side * sd));
            figure.Panel(axis, y, "Mean" + whose)
                .Band(times, Edge(-1), Edge(1), "± 1 SD", Palette.Blue)
                .Points(times, rows.Select(row => data.Outcome.Values[data.Outcome.Codes[row]]), "observed", Palette.Grey, size: 2)
                .Line(times, curves.Mean, "mean", Palette.Blue);
            figure.Panel(axis, "Dispersion", "Dispersion" + whose).Line(times, curves.Dispersion).YRange(0, double.NaN);
            var each = figure.Panel(axis, $"P({y} = k)", "Probabilities" + whose).YRange(0, double.NaN);
            var atLeast = figure.Panel(axis, $"P({y} ≥ k)", "Probabilities of k or more" + whose).YRange(0, 1);
            foreach (var (colour, u) in Spread([.. Enumerable.Range(0, labels.Length)], MostCurves).Index())
            {
                each.Line(times, curves.Probability[u], labels[u], colour);
                if (u > 0)
                {
                    atLeast.Line(times, curves.AtLeast(u), labels[u], colour);
                }
            }
        }
        return figure.ToSvg();
    }

    private static int[] Spread(int[] all, int most) =>
        all.Length <= most ? all : [.. Enumerable.Range(0, most).Select(k => all[(long)k * (all.Length - 1) / (most - 1)])];
}
