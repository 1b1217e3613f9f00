using System.Numerics;

namespace Cutpoint.Trees;

/// <summary>
/// A hierarchy of a response's levels: each node splits its levels among two or more children, down to single levels
/// (Peyhardi, Trottier and Guédon 2016).
/// </summary>
/// <example><code>
/// var tree = PartitionTree.Parse("(absent, (mild &lt; moderate &lt; severe))");
/// </code></example>
public sealed class PartitionTree
{
    private PartitionTree(IReadOnlyList<string> levels, IReadOnlyList<PartitionTree> children, bool isOrdered) =>
        (Levels, Children, IsOrdered) = (levels, children, isOrdered);

    /// <summary>The levels under this node, from left to right.</summary>
    public IReadOnlyList<string> Levels { get; }

    /// <summary>The groups into which the levels split. A leaf has none.</summary>
    public IReadOnlyList<PartitionTree> Children { get; }

    /// <summary>Whether the children run from lowest to highest. If not, the last is the reference.</summary>
    public bool IsOrdered { get; }

    /// <summary>Whether this is a single level.</summary>
    public bool IsLeaf => Children.Count == 0;

    /// <summary>Whether every split is in two.</summary>
    public bool IsBinary => Splits.All(node => node.Children.Count == 2);

    /// <summary>The nodes that are not leaves, each before its children.</summary>
    internal IEnumerable<PartitionTree> Splits => IsLeaf ? [] : Children.SelectMany(child => child.Splits).Prepend(this);

    /// <summary>A leaf's level, or a group's levels in braces.</summary>
    internal string Label => IsLeaf ? ToString() : $"{{{string.Join(",", Levels.Select(TreeNotation.Quote))}}}";

    /// <summary>A single level.</summary>
    public static PartitionTree Leaf(string level) => new([level ?? throw new ArgumentNullException(nameof(level))], [], false);

    /// <summary>A node whose children have no order. A group of one is that child.</summary>
    /// <exception cref="InputException">There is no child, or a level occurs twice.</exception>
    public static PartitionTree Group(params IEnumerable<PartitionTree> children) => Join([.. children], isOrdered: false);

    /// <summary>A node whose children run from lowest to highest.</summary>
    /// <exception cref="InputException">There is no child, or a level occurs twice.</exception>
    public static PartitionTree Ordered(params IEnumerable<PartitionTree> children) => Join([.. children], isOrdered: true);

    /// <summary>
    /// Reads <c>((a,b),c)</c>. Ordered children have <c>&lt;</c> for commas, and a level with punctuation goes in double quotes.
    /// </summary>
    /// <exception cref="InputException">The text is not a tree.</exception>
    public static PartitionTree Parse(string text) => new TreeNotation(text, "--tree").ReadTree();

    /// <summary>
    /// The tree of Zhang and Ip (2012) for partially ordered levels, given as <c>a &lt; b &lt; d, a &lt; c &lt; d</c>.
    /// The root orders the rows of the Hasse diagram, and the levels within a row, which cannot be compared, have no order.
    /// </summary>
    /// <exception cref="InputException">The text is not a partial order.</exception>
    public static PartitionTree FromPartialOrder(string relations) =>
        PartialOrder.Tree(new TreeNotation(relations, "--order").ReadChains());

    /// <summary>b(J) = (2J - 2)! / (2^(J-1) (J - 1)!), the number of binary trees on J levels (Murtagh 1984).</summary>
    public static BigInteger CountBinary(int levels) =>
        Enumerable.Range(1, levels - 1).Aggregate(BigInteger.One, (product, k) => product * ((2 * k) - 1));

    /// <summary>Every binary tree on these levels, once each.</summary>
    public static IEnumerable<PartitionTree> AllBinary(IReadOnlyList<string> levels) =>
        Dendrogram.All(Dendrogram.CheckSize(levels.Count)).Select(tree => tree.ToTree(levels));

    /// <summary>The 2(J - 2) binary trees that one rotation of an internal edge makes of this one.</summary>
    /// <exception cref="InputException">This tree is not binary.</exception>
    public IReadOnlyList<PartitionTree> Rotations() => [.. Dendrogram.Of(this, Levels).Rotations().Select(tree => tree.ToTree(Levels))];

    /// <summary>
    /// The merge matrix of León Velasco (2022), section 4.3.2, which is the same however a tree's children are arranged.
    /// Each row joins two items: -j is the jth of <paramref name="levels"/>, and a positive number is an earlier row.
    /// </summary>
    /// <exception cref="InputException">This tree is not binary, or has other levels.</exception>
    public IReadOnlyList<(int First, int Second)> MergeMatrix(IReadOnlyList<string> levels) => Dendrogram.Of(this, levels).MergeMatrix();

    /// <summary>The tree as <see cref="Parse"/> reads it.</summary>
    public override string ToString() => IsLeaf ? TreeNotation.Quote(Levels[0]) : $"({string.Join(IsOrdered ? "<" : ",", Children)})";

    /// <summary>The tree with its levels renamed, and without those that become null.</summary>
    internal PartitionTree? Rename(Func<string, string?> rename)
    {
        if (IsLeaf)
        {
            return rename(Levels[0]) is { } level ? Leaf(level) : null;
        }
        PartitionTree[] kept = [.. Children.Select(child => child.Rename(rename)).OfType<PartitionTree>()];
        return kept.Length == 0 ? null : Join(kept, IsOrdered);
    }

    private static PartitionTree Join(PartitionTree[] children, bool isOrdered)
    {
        string[] levels = [.. children.SelectMany(child => child.Levels)];
        if (levels.Length is 0 or > ModelLimits.Levels)
        {
            throw new InputException(
                $"A node of the tree has {Text.Count(levels.Length, "level")}. Give it from 1 to {ModelLimits.Levels}.");
        }
        if (levels.CountBy(level => level).FirstOrDefault(count => count.Value > 1).Key is { } repeated)
        {
            throw new InputException($"The tree names {Text.Quote(repeated)} twice. Name each level once.");
        }
        return children.Length == 1 ? children[0] : new(levels.AsReadOnly(), children.AsReadOnly(), isOrdered);
    }
}
