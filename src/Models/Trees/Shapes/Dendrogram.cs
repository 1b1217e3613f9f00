namespace Cutpoint.Trees;

/// <summary>A binary tree as the searches see it: its J - 1 splits, with no order among children and no heights.</summary>
internal sealed class Dendrogram(IEnumerable<Split> splits) : IEquatable<Dendrogram>
{
    /// <summary>A set of levels is the bits of one word.</summary>
    public const int MostLevels = 64;

    private readonly Split[] splits = [.. splits.OrderBy(split => split.Whole)];

    /// <summary>Each after its children, so that the root is last.</summary>
    public IReadOnlyList<Split> Splits => splits;

    public static int CheckSize(int levels) => levels is >= 2 and <= MostLevels
        ? levels
        : throw new InputException($"Binary trees are searched for 2 to {MostLevels} levels, and there are {Text.Number(levels, "N0")}. "
            + "Check the response, merge levels, or give the tree with --tree.");

    public static Dendrogram Of(PartitionTree tree, IReadOnlyList<string> levels)
    {
        CheckSize(levels.Count);
        if (!tree.IsBinary)
        {
            throw new InputException(
                $"The tree {Text.Quote(tree.ToString())} is not binary, and only binary trees are rotated and searched. "
                + "Give every node two children, or fit it as it is, without --search.");
        }
        if (levels.Count != tree.Levels.Count || tree.Levels.Except(levels).Any())
        {
            throw new InputException($"The tree has the levels {Text.List(tree.Levels)}, not {Text.List(levels)}. Give the same ones.");
        }
        var bits = levels.Index().ToDictionary(level => level.Item, level => 1UL << level.Index);
        ulong Set(PartitionTree node) => node.Levels.Aggregate(0UL, (set, level) => set | bits[level]);
        return new Dendrogram(tree.Splits.Select(node => Split.Of(Set(node.Children[0]), Set(node.Children[1]))));
    }

    public static IEnumerable<Dendrogram> All(int levels)
    {
        static IEnumerable<Split[]> Over(ulong set) => Split.IsSingle(set) ? [[]] :
            from split in Split.All(set)
            from left in Over(split.Left)
            from right in Over(split.Right)
            select (Split[])[.. left, .. right, split];
        return Over(Split.Everything(levels)).Select(splits => new Dendrogram(splits));
    }

    /// <summary>At each internal edge, (a,(b,c)) becomes (b,(a,c)) and (c,(a,b)). Only two splits change.</summary>
    public IEnumerable<Dendrogram> Rotations() =>
        from child in splits[..^1]
        let parent = Array.Find(splits, split => split.Left == child.Whole || split.Right == child.Whole)
        let sibling = parent.Whole ^ child.Whole
        from raised in (ulong[])[child.Left, child.Right]
        select new Dendrogram([
            .. splits.Except([child, parent]), Split.Of(sibling, child.Whole ^ raised), Split.Of(raised, parent.Whole ^ raised)]);

    /// <summary>The one matrix whose rows ascend, whose pairs of levels come first, and whose second column ascends.</summary>
    public List<(int First, int Second)> MergeMatrix()
    {
        var numbers = Split.Members(splits[^1].Whole).ToDictionary(level => 1UL << level, level => -level - 1);
        (int First, int Second) Row(Split split) =>
            (Math.Min(numbers[split.Left], numbers[split.Right]), Math.Max(numbers[split.Left], numbers[split.Right]));
        var rows = new List<(int First, int Second)>();
        while (rows.Count < splits.Length)
        {
            var next = splits
                .Where(split => !numbers.ContainsKey(split.Whole) && numbers.ContainsKey(split.Left) && numbers.ContainsKey(split.Right))
                .MinBy(split => Row(split).Second);
            rows.Add(Row(next));
            numbers[next.Whole] = rows.Count;
        }
        return rows;
    }

    /// <summary>The tree with names. The side with the first level is on the left, unless the split is <paramref name="turned"/>.</summary>
    public PartitionTree ToTree(IReadOnlyList<string> levels, Func<Split, bool>? turned = null)
    {
        var trees = levels.Index().ToDictionary(level => 1UL << level.Index, level => PartitionTree.Leaf(level.Item));
        foreach (var split in splits)
        {
            var (left, right) = (trees[split.Left], trees[split.Right]);
            trees[split.Whole] = turned?.Invoke(split) == true ? PartitionTree.Group(right, left) : PartitionTree.Group(left, right);
        }
        return trees[splits[^1].Whole];
    }

    public bool Equals(Dendrogram? other) => other is not null && splits.SequenceEqual(other.splits);

    public override bool Equals(object? obj) => Equals(obj as Dendrogram);

    public override int GetHashCode() => splits.Aggregate(0, HashCode.Combine);
}
