using System.Text.Json;

namespace Cutpoint.Trees;

/// <summary>Predicts from a tree: a level's probability is the product of the nodes' probabilities on the path to it.</summary>
/// <param name="tree">The tree.</param>
/// <param name="levels">Its leaves, in the order of the results.</param>
/// <param name="response">The left side of the formula.</param>
/// <param name="weights">The column of weights.</param>
/// <param name="nodes">The model of each node that splits, each before its children.</param>
internal sealed class TreePredictor(
    PartitionTree tree, IReadOnlyList<string> levels, Variable response, string? weights, RegressionPredictor[] nodes) : Predictor
{
    public const string KindName = "tree";

    public override string Kind => KindName;

    public override IReadOnlyList<string> Levels => levels;

    public override IReadOnlyList<string> Columns => [.. nodes.SelectMany(node => node.Columns).Distinct()];

    internal override Variable Response => response;

    internal override string? Weights => weights;

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    public static TreePredictor Read(SavedValue saved)
    {
        var (tree, levels) = (PartitionTree.Parse(saved["tree"].String()), saved["levels"].Names(least: 2));
        if (!levels.ToHashSet().SetEquals(tree.Levels))
        {
            throw saved["levels"].Error("the leaves of the tree");
        }
        RegressionPredictor Node(PartitionTree node, SavedValue model) =>
            RegressionPredictor.Read(model) is var read && read.Levels.SequenceEqual(node.Children.Select(child => child.Label))
                ? read
                : throw model["levels"].Error($"the children of {Text.Quote(node.ToString())}");
        var response = Formula.Parse(saved["response"].String() + " ~ 1").Response;
        return new TreePredictor(
            tree, levels, response, saved["weights"].OptionalString(),
            [.. tree.Splits.Zip(saved["nodes"].Items(tree.Splits.Count()), Node)]);
    }

    /// <remarks>
    /// The nodes' estimates are independent, so the variances of log p add along a path. The standard error of log p is
    /// 1 - p times that of log(p / (1 - p)).
    /// </remarks>
    internal override LevelProbabilities Compute(Table data, bool withErrors, IProgress<WorkProgress>? progress,
        CancellationToken cancellation)
    {
        ModelLimits.RequireMemory(64.0 * data.RowCount * levels.Count, "A probability for every row and level",
            "Predict fewer rows at a time.");
        var paths = levels.ToDictionary(level => level, _ =>
            (Product: Enumerable.Repeat(1.0, data.RowCount).ToArray(), Variance: new double[data.RowCount]));
        var (notices, hasErrors) = (new List<Notice>(), false);
        foreach (var (node, model) in tree.Splits.Zip(nodes))
        {
            var step = model.Compute(data, withErrors, progress, cancellation);
            var others = LevelSums.Others(step.Values);
            notices.AddRange(step.Notices.Select(notice => TreeFit.AtNode(node, notice)));
            hasErrors |= step.LogOddsErrors is not null;
            foreach (var (child, level) in node.Children.SelectMany((subtree, child) => subtree.Levels.Select(level => (child, level))))
            {
                var (product, variance) = paths[level];
                for (var row = 0; row < product.Length; row++)
                {
                    var error = others[child][row] * (step.LogOddsErrors?[child][row] ?? double.NaN);
                    (product[row], variance[row]) = (product[row] * step.Values[child][row], variance[row] + (error * error));
                }
            }
        }

        double[][] values = [.. levels.Select(level => paths[level].Product)];
        for (var row = 0; row < data.RowCount; row++)
        {
            // A value that only one node reads spoils the whole row when it is missing.
            if (Array.Exists(values, level => double.IsNaN(level[row])))
            {
                Array.ForEach(values, level => level[row] = double.NaN);
            }
        }
        double[] Errors(string level, double[] rest) => [.. paths[level].Variance.Zip(rest, (variance, q) => Math.Sqrt(variance) / q)];
        double[][]? errors = hasErrors ? [.. levels.Zip(LevelSums.Others(values), Errors)] : null;
        return new LevelProbabilities(values) { LogOddsErrors = errors, Notices = notices };
    }

    internal override void Write(Utf8JsonWriter json)
    {
        json.WriteString("tree", tree.ToString());
        json.WriteString("response", response.Source);
        json.WriteString("weights", weights);
        json.Strings("levels", levels);
        json.Objects("nodes", nodes, node => node.Write(json));
    }
}
