namespace Cutpoint.Trees;

/// <summary>Fits one node: quickly, for a search that wants only its score, or in full, with its own terms and link.</summary>
internal sealed class NodeFitter(TreeData data, TreeSpecification specification, CancellationToken cancellation = default)
{
    public TreeScore ScoredBy => specification.Score
        ?? (specification is { ChooseInSearch: true, Selection: not NodeSelection.None } ? TreeScore.Bic : TreeScore.LogLikelihood);

    /// <summary>The link while nothing is being chosen.</summary>
    private static Link Provisional(Link link) => link is UnknownLink ? Link.Logit : link;

    /// <summary>Selects the node's terms, and then fits it with its link.</summary>
    /// <param name="node">The node.</param>
    /// <param name="own">What was said of this node alone.</param>
    public NodeFit Fit(PartitionTree node, NodeSpecification? own = null)
    {
        var model = ModelOf(node, own);
        var terms = own?.Terms is { } text ? data.Code(TermList.Parse(text)) : data.Coding;
        var problem = data.ProblemAt(node, model with { Link = Provisional(model.Link) }, terms);
        (problem, var notices) = specification.Selection == NodeSelection.None ? (problem, []) : SelectTerms(node, problem);
        return new NodeFit(node, Fit(problem.WithLink(model.Link))) { SelectionNotices = notices };
    }

    /// <summary>A split's share of a tree's score. Under an asymmetric link it matters which side is first, so both are tried.</summary>
    public SplitScore Score(Split split)
    {
        var straight = Score(Node(split));
        return Provisional(specification.Link) is not SymmetricLink
            && Score(Node(new Split(split.Right, split.Left))) is var turned && turned.Value > straight.Value + SplitScores.Tie
            ? turned with { IsTurned = true }
            : straight;
    }

    /// <summary>A node with a split's two sides as its children, whatever lies below them.</summary>
    public PartitionTree Node(Split split)
    {
        PartitionTree Side(ulong set) => PartitionTree.Group(Split.Members(set).Select(level => PartitionTree.Leaf(data.Levels[level])));
        return PartitionTree.Group(Side(split.Left), Side(split.Right));
    }

    private RegressionFit Fit(Problem problem) => RegressionModel.Fit(problem, problem.Frame.Table, null, cancellation);

    private (Problem, IReadOnlyList<Notice>) SelectTerms(PartitionTree node, Problem whole)
    {
        var models = new Submodels(whole.Frame.Table, whole.Structure.Specification, (_, smaller, _) =>
            Fit(data.ProblemAt(node, smaller, data.Code(Formula.Parse(smaller.Formula).Right))));
        if (specification.Selection == NodeSelection.Lasso)
        {
            var lasso = Lasso.Select(models, specification.Lasso, null, cancellation);
            return (lasso.Fit.Problem, lasso.Notices);
        }
        var steps = Stepwise.Select(models, new StepwiseOptions { Criterion = Criterion.Bic }, null, cancellation);
        return (((RegressionFit)steps.Fit).Problem, steps.Notices);
    }

    private SplitScore Score(PartitionTree node)
    {
        var perParameter = ScoredBy == TreeScore.Bic ? Math.Log(data.Totals.Sum()) / 2 : 0;
        if (specification.ChooseInSearch)
        {
            var fit = Fit(node).Fit;
            return new SplitScore(fit.LogLikelihood - (perParameter * fit.ParameterCount), fit.Convergence.Status);
        }

        // A score needs no standard errors and no proof of separation: there the climb levels off at the supremum.
        var link = Provisional(specification.Link);
        var problem = data.ProblemAt(node, ModelOf(node, null) with { Link = link }, data.Coding);
        var end = RegressionModel.Maxima(problem, problem.CreateLikelihood(), link, null, cancellation)[0];
        var status = end.Settled ? FitStatus.Converged
            : end.Converged || end.Value > -SplitScores.Tie ? FitStatus.Separated
            : FitStatus.NotConverged;
        return new SplitScore(end.Value - (perParameter * problem.Design.Size), status);
    }

    private ModelSpecification ModelOf(PartitionTree node, NodeSpecification? own)
    {
        var isWide = node.Children.Count > 2;
        var takesRatio = node.IsOrdered || (isWide && specification.Tree?.Splits.Any(other => other.IsOrdered) != true);
        return new ModelSpecification(specification.Formula)
        {
            Ratio = own?.Ratio ?? (takesRatio ? specification.Ratio : null) ?? (node.IsOrdered ? Ratio.Cumulative : Ratio.Reference),
            Link = own?.Link ?? specification.Link,
            // With one cut, 'all' would only lengthen the slopes' names.
            NonParallel = !isWide ? "none" : own?.NonParallel ?? (takesRatio ? specification.NonParallel : null),
            Thresholds = own?.Thresholds ?? default,
            Sign = specification.Sign,
            Information = specification.Information,
        };
    }
}
