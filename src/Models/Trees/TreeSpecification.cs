namespace Cutpoint.Trees;

/// <summary>
/// A partitioned conditional model (Peyhardi, Trottier and Guédon 2016): P(Y = j) is the product, along the path from the root to j,
/// of P(Y in child | Y in node), each from that node's own (r, F, Z) model. By default a node is a logit with all the terms.
/// </summary>
/// <param name="Formula">In R's notation. Its terms are those of every node that <see cref="Nodes"/> gives no others.</param>
public sealed record TreeSpecification(string Formula)
{
    /// <summary>
    /// The tree to fit or, with a <see cref="Search"/> by rotations, to start from. If null, a binary tree is searched for.
    /// </summary>
    public PartitionTree? Tree { get; init; }

    /// <summary>Models for single nodes of a given <see cref="Tree"/>.</summary>
    public IReadOnlyList<NodeSpecification> Nodes { get; init; } = [];

    /// <summary>The order in which the levels are listed and numbered. It does not affect the model.</summary>
    public IReadOnlyList<string>? Levels { get; init; }

    /// <summary>The column of frequency weights.</summary>
    public string? Weights { get; init; }

    /// <summary>The link of every node. With <see cref="Link.Auto"/> each node chooses its own.</summary>
    public Link Link { get; init; } = Link.Logit;

    /// <summary>
    /// The ratio of the ordered nodes or, if the tree marks none as ordered, of the nodes with more than two children.
    /// By default an ordered node is cumulative, and any other has the reference ratio.
    /// </summary>
    public Ratio? Ratio { get; init; }

    /// <summary>The non-parallel terms of the same nodes, as in <see cref="ModelSpecification.NonParallel"/>.</summary>
    public string? NonParallel { get; init; }

    /// <summary>The sign of the slopes. By default plus under the reference ratio, and otherwise minus.</summary>
    public Sign? Sign { get; init; }

    /// <summary>The information that standard errors come from.</summary>
    public Information Information { get; init; }

    /// <summary>How each node chooses among its terms. A link is chosen afterwards, given those terms.</summary>
    public NodeSelection Selection { get; init; }

    /// <summary>The settings of <see cref="NodeSelection.Lasso"/>.</summary>
    public LassoOptions Lasso { get; init; } = new();

    /// <summary>
    /// The search. Without a <see cref="Tree"/> it is by default exact for up to ten levels, and best-neighbour for more.
    /// </summary>
    public TreeSearch? Search { get; init; }

    /// <summary>The linkage of the clustered tree.</summary>
    public Linkage Linkage { get; init; }

    /// <summary>What the search compares. By default the log-likelihood, or BIC if terms are selected during the search.</summary>
    public TreeScore? Score { get; init; }

    /// <summary>
    /// Whether every candidate node chooses its terms and link, which is far slower. Otherwise candidates have all the terms,
    /// and the logit for a link that is to be estimated, and only the nodes of the tree found choose.
    /// </summary>
    public bool ChooseInSearch { get; init; }

    /// <summary>The seed of the random walk.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The columns that the model reads, or null if a dot needs them all.</summary>
    internal List<string>? NeededColumns() =>
        new ModelSpecification(Formula) { Weights = Weights }.NeededColumns() is { } own ? [.. own, .. NodeColumns] : null;

    internal IEnumerable<string> NodeColumns => Nodes.SelectMany(node => node.Terms is null ? [] : TermList.Parse(node.Terms).Columns);
}
