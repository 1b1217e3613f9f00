using Cutpoint.Trees;

namespace Cutpoint.Replications;

/// <summary>Figures 39 and 46, and the numbers behind them.</summary>
internal sealed class ClevelandFigures(StudyRun run, ClevelandFold[] folds, TreeFit[] linked)
{
    private static readonly (string Label, int Colour)[] Models =
    [
        ("multinomial logit", Palette.Orange), ("clustered tree", Palette.Blue),
        ("Algorithm 2", Palette.Green), ("with Algorithm 1", Palette.Purple),
    ];

    public void Report(ClevelandFold[] nominal)
    {
        double[][] likelihoods =
            [.. folds.Zip(linked, (fold, fit) => new[] { fold.Multinomial, fold.Clustered, fold.Searched, fit.LogLikelihood })];
        run.Report.Heading("Figure 39: log-likelihoods on the training sets")
            .Figure("figure-39", Draw("Log-likelihood", [.. folds.Select(fold => fold.Trees.All)], likelihoods),
                "Figure 39, redrawn with numeric attributes. Each box holds all 105 trees; "
                    + "under it is the share that Algorithm 2 visited.");
        Tabulate("With numeric attributes:", folds);
        Tabulate("With nominal attributes:", nominal);

        var all = run.Replicates("accuracies", folds.Length, k => folds[k].Accuracies());
        double[][] accuracies = [.. folds.Select((fold, k) =>
            new[] { fold.MultinomialAccuracy, all[k][fold.Start], all[k][fold.Found], fold.Accuracy(linked[k]) })];
        run.Report.Heading("Figure 46: accuracies on the test sets")
            .Figure("figure-46", Draw("Accuracy (%)", [.. all.Select(trees => trees.Values.ToArray())], accuracies),
                "Figure 46, redrawn with numeric attributes. A patient is given the likeliest category; a test set has about 30.")
            .Paragraph("The thesis states no conclusion from this figure. These are its means over the folds, with their standard errors:")
            .Table(["Model", "Accuracy (%)", "Less the multinomial logit's"], Models.Select((model, m) => new[]
            {
                model.Label, Simulated.Mean(accuracies.Select(fold => fold[m])).ToString(),
                m == 0 ? "" : Simulated.Mean(accuracies.Select(fold => fold[m] - fold[0])).ToString(),
            }));
    }

    private Figure Draw(string measure, double[][] trees, double[][] models)
    {
        var figure = new Figure(panelHeight: 420);
        var panel = figure.Panel("Fold", measure)
            .Categories(folds.Select((fold, k) => $"{Text.Number(k + 1)} ({Text.Number(fold.PercentVisited, "F0")}%)"));
        foreach (var (k, values) in trees.Index())
        {
            panel.Box(k, values, colour: Palette.Grey);
        }
        foreach (var (m, (label, colour)) in Models.Index())
        {
            panel.Line(models.Select((_, k) => (double)k), models.Select(fold => fold[m]), label, colour, markers: true);
        }
        return figure;
    }

    private void Tabulate(string title, ClevelandFold[] own) => run.Report.Paragraph(title).Table(
        ["Fold", "Multinomial", "Median tree", "Clustered", "Algorithm 2", "Exact", "Clustered tree", "Algorithm 2's tree", "Exact tree"],
        own.Select((fold, k) => (string[])[
            Text.Number(k + 1),
            .. ((double[])[fold.Multinomial, fold.Median, fold.Clustered, fold.Searched, fold.Trees.Best])
                .Select(value => Text.Number(value, "F2")),
            .. ((Dendrogram[])[fold.Start, fold.Found, fold.Trees.Exact]).Select(fold.Trees.Name)]));
}
