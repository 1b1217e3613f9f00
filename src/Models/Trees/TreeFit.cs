namespace Cutpoint.Trees;

/// <summary>One node of a fitted tree.</summary>
/// <param name="Node">The node, with all that lies under it.</param>
/// <param name="Fit">The regression of the child on the node's rows. Its levels name the children from left to right.</param>
public sealed record NodeFit(PartitionTree Node, RegressionFit Fit)
{
    /// <summary>The node's terms, after any selection.</summary>
    public IReadOnlyList<string> Terms => [.. Fit.Structure.Formula.Right.Terms.Select(term => term.Name)];

    internal IReadOnlyList<Notice> SelectionNotices { get; init; } = [];
}

/// <summary>
/// An immutable partitioned conditional model, fitted by <see cref="TreeModel"/>. Nodes share no parameter, so l = sum of l_v.
/// </summary>
public sealed class TreeFit
{
    private readonly Variable response;

    internal TreeFit(TreeSpecification specification, TreeData data, NodeFit[] nodes, SearchRecord? search, IEnumerable<Notice> notices)
    {
        (Specification, response, Search) = (specification, data.Formula.Response, search);
        (Levels, Nodes) = (data.Levels.AsReadOnly(), nodes.AsReadOnly());
        Notices = [.. notices, .. SearchNotices(), .. from node in nodes
                                                      from notice in node.SelectionNotices.Concat(node.Fit.Notices)
                                                      select AtNode(node.Node, notice)];
    }

    /// <summary>What was asked for.</summary>
    public TreeSpecification Specification { get; }

    /// <summary>The tree that was given or found.</summary>
    public PartitionTree Tree => Nodes[0].Node;

    /// <summary>The response's levels, in the order of <see cref="Probabilities"/>.</summary>
    public IReadOnlyList<string> Levels { get; }

    /// <summary>The nodes that split, each before its children.</summary>
    public IReadOnlyList<NodeFit> Nodes { get; }

    /// <summary>How the tree was found, or null if it was given.</summary>
    public SearchRecord? Search { get; }

    /// <summary>The sum over nodes. A separated node adds the limit of its log-likelihood.</summary>
    public double LogLikelihood => Nodes.Sum(node => node.Fit.LogLikelihood);

    /// <summary>The sum of the weights of the rows used.</summary>
    public double Observations => Nodes[0].Fit.Observations;

    /// <summary>The nodes' free parameters. The choice of the tree is not counted.</summary>
    public int ParameterCount => Nodes.Sum(node => node.Fit.ParameterCount);

    /// <summary>-2 log L + 2 k.</summary>
    public double Aic => (-2 * LogLikelihood) + (2 * ParameterCount);

    /// <summary>-2 log L + k log n, with the n of the whole data.</summary>
    public double Bic => (-2 * LogLikelihood) + (ParameterCount * Math.Log(Observations));

    /// <summary>Whether every node is at a maximum that can be trusted.</summary>
    public bool Converged => Nodes.All(node => node.Fit.Converged);

    /// <summary>What the reader of this fit should know, with each node's notices.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>The fitted probabilities, as [row][level]. A row is NaN where a predictor is missing.</summary>
    /// <exception cref="InputException">A column is absent, or a factor has a level that the fit has not seen.</exception>
    public double[][] Probabilities(Table data) =>
        [.. Enumerable.Range(0, data.RowCount).Select(ToPredictor().Predict(data, null).Probabilities)];

    /// <summary>The part of this fit that predicts, simulates and can be saved.</summary>
    public Predictor ToPredictor() => new TreePredictor(
        Tree, Levels, response, Specification.Weights, [.. Nodes.Select(node => new RegressionPredictor(node.Fit, node.Fit.Structure))]);

    /// <summary>The fit for people: the search, the tree, and each node's equation and estimates.</summary>
    public string Summary() => TreeSummary.Write(this);

    /// <summary>The fit for programs, as <c>cutpoint tree --json</c> prints it.</summary>
    public string ToJson() => Json.Document(json => TreeSummary.WriteJson(json, this));

    /// <summary>The tree drawn in plain text.</summary>
    public string Draw() => new TreeDrawing(this).ToText();

    /// <summary>The tree drawn as an SVG document.</summary>
    public string ToSvg() => new TreeDrawing(this).ToSvg();

    /// <inheritdoc/>
    public override string ToString() => Summary();

    internal static Notice AtNode(PartitionTree node, Notice notice) => notice with { Message = $"At node {node.Label}: {notice.Message}" };

    private Notice[] SearchNotices() => Search is not { NodesNotConverged: > 0 and var count } ? [] : [new Notice(
        NoticeCodes.NotConverged,
        $"The search met {Text.Count(count, "node")} whose fit stopped short of a maximum, so it may have passed over a better tree. "
        + "Use fewer terms, or the logit link.")];
}
