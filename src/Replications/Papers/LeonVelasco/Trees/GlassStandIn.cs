using Cutpoint.Numerics;
using Cutpoint.Trees;

namespace Cutpoint.Replications;

/// <summary>
/// The thesis's method on bundled data, since its rice data are not public: how far each heuristic falls short of the exact tree.
/// </summary>
internal static class GlassStandIn
{
    private const string Formula = "type ~ .";

    /// <summary>Writes the section, and returns its conclusion.</summary>
    public static string Report(StudyRun run)
    {
        var glass = run.Data("glass.csv");
        var exact = TreeModel.Fit(glass, new TreeSpecification(Formula), run.Progress, run.Cancellation);
        var trees = new TreeLandscape(glass, Formula, run.Cancellation);
        var seeds = run.Full ? 10_000 : 200;
        List<string[]> rows = [];
        string[] Row(string method, Dendrogram tree, int compared) =>
            [method, trees.Name(tree), Text.Number(trees.Shortfall(tree), "F2"), Text.Number(trees.Rank(tree)), Text.Number(compared)];

        var figure = new Figure();
        var panel = figure.Panel("Log-likelihood", "Trees").Histogram(trees.All, 30, colour: Palette.Grey);
        foreach (var (k, linkage) in Enum.GetValues<Linkage>().Index())
        {
            var start = Agglomeration.Tree(trees.Data, linkage, null, run.Cancellation);
            var (found, visited) = RotationSearch.BestNeighbour(start, trees.Scores);
            (Dendrogram Tree, int Visited)[] walks =
                [.. Enumerable.Range(0, seeds).Select(seed => RotationSearch.RandomWalk(start, trees.Scores, new RandomStream(1, seed)))];
            var name = $"{ModelOption.NameOf(linkage)} linkage";
            rows.AddRange(Row($"clustering, {name}", start, 1), Row("then Algorithm 2", found, visited),
            [
                "or Algorithm 3",
                $"the best in {Text.Number(walks.Average(walk => trees.Shortfall(walk.Tree) == 0 ? 100 : 0), "F0")}% of walks",
                Simulated.Mean(walks.Select(walk => trees.Shortfall(walk.Tree))).ToString(),
                Text.Number(walks.Average(walk => trees.Rank(walk.Tree)), "F0"), Text.Number(walks.Average(walk => walk.Visited), "F0"),
            ]);
            panel.Line([trees.Scores.Of(start), trees.Scores.Of(found)], [20 * (k + 1), 20 * (k + 1)], name, markers: true);
            run.Record($"glass, clustered with {name}", trees.Scores.Of(start));
        }
        rows.Add(Row("exact search", trees.Exact, trees.All.Length));
        run.Record("glass, exact search", exact.LogLikelihood);

        var reached = trees.Trees.Count(start => trees.Shortfall(RotationSearch.BestNeighbour(start, trees.Scores).Tree) == 0);
        var multinomial = RegressionModel.Fit(glass, new ModelSpecification(Formula) { Ratio = Ratio.Reference }, null, run.Cancellation);
        run.Report.Heading("A stand-in for the rice data: forensic glass")
            .Paragraph($"""
                **These data are not the thesis's, and this section checks no printed value.** They are
                {Text.Number(exact.Observations)} fragments of six kinds of glass, with nine measurements each. The exact search covers
                all {Text.Number(trees.All.Length)} trees with {Text.Count(exact.Search!.NodesFitted, "node fit")}, of which
                {Text.Number(exact.Search.NodesSeparated)} separate. Its tree has the log-likelihood
                {Text.Number(exact.LogLikelihood, "F2")}; the multinomial logit, with as many parameters, has
                {Text.Number(multinomial.LogLikelihood, "F2")}.
                """)
            .CodeBlock(exact.Draw())
            .Table(["Method", "Tree", "Short of the best by", "Rank", "Trees compared"], rows)
            .Paragraph($"Algorithm 3's rows are means over {Text.Count(seeds, "walk")}. Started from each of the trees in turn, "
                + $"Algorithm 2 ends at the best log-likelihood from {Text.Number(reached)} of {Text.Number(trees.All.Length)}.")
            .Figure("glass", figure,
                "The stand-in's trees. Each line runs from a clustered tree to where Algorithm 2 stops; its height means nothing.");
        var usual = RotationSearch.BestNeighbour(Agglomeration.Tree(trees.Data, Linkage.Average), trees.Scores).Tree;
        return "The Cleveland data are not installed; on a stand-in, "
            + $"the thesis's search ends at the tree ranked {Text.Number(trees.Rank(usual))} of {Text.Number(trees.All.Length)}.";
    }
}
