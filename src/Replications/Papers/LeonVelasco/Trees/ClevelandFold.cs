using Cutpoint.Trees;
using MathNet.Numerics.Statistics;

namespace Cutpoint.Replications;

/// <summary>The models of Figure 39 on one training set, and their accuracies on its test set, as in Figure 46.</summary>
internal sealed class ClevelandFold
{
    private readonly Table training, test;
    private readonly string formula;
    private readonly RegressionFit multinomial;
    private readonly CancellationToken cancellation;

    public ClevelandFold(Table data, string formula, Func<int, bool> isTest, CancellationToken cancellation)
    {
        var rows = Enumerable.Range(0, data.RowCount).ToLookup(isTest);
        (training, test, this.formula, this.cancellation) = (data.Rows(rows[false]), data.Rows(rows[true]), formula, cancellation);
        Trees = new TreeLandscape(training, formula, cancellation);
        multinomial = RegressionModel.Fit(training, new ModelSpecification(formula) { Ratio = Ratio.Reference }, null, cancellation);
        Start = Agglomeration.Tree(Trees.Data, Linkage.Average, null, cancellation);
        (Found, var visited) = RotationSearch.BestNeighbour(Start, Trees.Scores);
        PercentVisited = 100.0 * visited / Trees.All.Length;
    }

    public TreeLandscape Trees { get; }

    /// <summary>The clustered tree.</summary>
    public Dendrogram Start { get; }

    /// <summary>Where Algorithm 2 ends.</summary>
    public Dendrogram Found { get; }

    public double PercentVisited { get; }

    public double Multinomial => multinomial.LogLikelihood;

    public double Clustered => Trees.Scores.Of(Start);

    public double Searched => Trees.Scores.Of(Found);

    public double Median => Trees.All.Median();

    public double UpperQuartile => Trees.All.QuantileCustom(0.75, QuantileDefinition.R7);

    public bool FoundBest => Trees.Shortfall(Found) == 0;

    public double MultinomialAccuracy => Accuracy(multinomial.Probabilities(test));

    /// <summary>Algorithm 2's tree with Algorithm 1's link at each node.</summary>
    public TreeFit WithChosenLinks() => TreeModel.Fit(
        training, new TreeSpecification(formula) { Tree = Found.ToTree(Trees.Data.Levels), Link = Link.Auto }, null, cancellation);

    public double Accuracy(TreeFit fit) => Accuracy(fit.Probabilities(test));

    /// <summary>Of every tree with logit links. Trees share their nodes, so each of the 90 is fitted once.</summary>
    public Dictionary<Dendrogram, double> Accuracies()
    {
        var sides = Trees.Trees.SelectMany(tree => tree.Splits).Distinct()
            .ToDictionary(split => split, split => Trees.Fitter.Fit(Trees.Fitter.Node(split)).Fit.Probabilities(test));
        double Probability(Dendrogram tree, int row, ulong level) => tree.Splits.Where(split => (split.Whole & level) != 0)
            .Aggregate(1.0, (product, split) => product * sides[split][row][(split.Left & level) != 0 ? 0 : 1]);
        return Trees.Trees.ToDictionary(tree => tree, tree => Accuracy([.. Enumerable.Range(0, test.RowCount)
            .Select(row => Trees.Data.Levels.Select((_, level) => Probability(tree, row, 1UL << level)).ToArray())]));
    }

    private double Accuracy(double[][] probabilities) => probabilities.Index().Average(row =>
        Trees.Data.Levels[Array.IndexOf(row.Item, row.Item.Max())] == test["num"].Label(row.Index) ? 100.0 : 0);
}
