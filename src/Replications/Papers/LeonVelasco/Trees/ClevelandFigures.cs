using Cutpoint.Trees;

namespace Cutpoint.Replications;

/// <summary>Figures 39 and 46, and the numbers behind them.</summary>
internal sealed class ClevelandFigures(StudyRun run, ClevelandFold[] folds, TreeFit[] linked)
{
    /// <summary>The first models, whose results are the same on every processor.</summary>
    private const int Stable = 3;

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
                    + "under it is the share that Algorithm 2 visited.")
            .Paragraph("""
                Algorithm 1 often chooses 0.25 degrees of freedom here. The likelihood then has many maxima, and which one a fit reaches can
                depend on the processor's rounding. So its means are given in whole numbers, and its line in this figure and the next is
                drawn only by `--full`.
                """);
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
                model.Label, Mean(m, accuracies.Select(fold => fold[m])),
                m == 0 ? "" : Mean(m, accuracies.Select(fold => fold[m] - fold[0])),
            }));
    }

    private static string Mean(int model, IEnumerable<double> values) =>
        model < Stable ? Simulated.Mean(values).ToString() : $"about {Text.Number(values.Average(), "F0")}";

    private Figure Draw(string measure, double[][] trees, double[][] models)
    {
        var figure = new Figure(panelHeight: 420);
        var panel = figure.Panel("Fold", measure)
            .Categories(folds.Select((fold, k) => $"{Text.Number(k + 1)} ({Text.Number(fold.PercentVisited, "F0")}%)"));
        foreach (var (k, values) in trees.Index())
        {
            panel.Box(k, values, colour: Palette.Grey);
        }
        foreach (var (m, (label, colour)) in Models.Take(run.Full ? Models.Length : Stable).Index())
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
