using Cutpoint.Bayesian;

namespace Cutpoint.Replications;

/// <summary>Draws the chains of a Bayesian run, which overlap like one band of noise when they have mixed.</summary>
public static class TracePlot
{
    private const int MostPanels = 24, MostPoints = 400;

    /// <summary>An SVG picture with a panel for each quantity and a line for each chain, thinned to 400 points.</summary>
    /// <param name="posterior">The run.</param>
    /// <param name="names">The quantities. By default the thresholds, slopes and clusters' SD, or the 24 of them that mix worst.</param>
    public static string ToSvg(Posterior posterior, IEnumerable<string>? names = null) => Draw(posterior, names).ToSvg();

    internal static Figure Draw(Posterior posterior, IEnumerable<string>? names = null)
    {
        var watched = Mixing.Watched(posterior).ToList();
        var worst = watched.OrderBy(m => double.IsNaN(m.BulkEss)).ThenBy(Mixing.Ess).Take(MostPanels).ToList();
        var stride = (posterior.DrawsPerChain + MostPoints - 1) / MostPoints;
        int[] shown = [.. Enumerable.Range(0, posterior.DrawsPerChain).Where(draw => draw % stride == 0)];
        var figure = new Figure(columns: 2, width: 900, panelHeight: 200);
        foreach (var name in names ?? watched.Where(worst.Contains).Select(marginal => marginal.Name))
        {
            var panel = figure.Panel("Draw", "", Text.Printable(name));
            foreach (var (number, chain) in posterior.Draws(name).Index())
            {
                panel.Line(shown.Select(draw => draw + 1.0), shown.Select(draw => chain[draw]), colour: number, thickness: 0.6);
            }
        }
        return figure;
    }
}
