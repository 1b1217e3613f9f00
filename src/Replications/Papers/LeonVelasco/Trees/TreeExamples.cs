using Cutpoint.Trees;

namespace Cutpoint.Replications;

/// <summary>Table 4.1 and the worked examples of sections 4.3 and 4.5, which need no data.</summary>
internal static class TreeExamples
{
    private static readonly string[] Five = ["1", "2", "3", "4", "5"];

    public static void Replicate(StudyRun run)
    {
        Counts(run);
        MergeMatrices(run);
        Rotations(run);
        Walks(run);
    }

    private static void Counts(StudyRun run)
    {
        // Up to seven categories the trees are listed and told apart; beyond, they are counted by their root's split.
        List<double> byRoot = [0, 1];
        for (var levels = 2; levels <= 10; levels++)
        {
            byRoot.Add(Split.All(Split.Everything(levels))
                .Sum(split => byRoot[Split.Members(split.Left).Length] * byRoot[Split.Members(split.Right).Length]));
            if (levels >= 3)
            {
                run.Supply("enumeration", "trees", $"J = {Text.Number(levels)}",
                    levels <= 7 ? Dendrogram.All(levels).Distinct().Count() : byRoot[^1]);
            }
        }

        // On five leaves, the size of the root's smaller side and the number of pairs of leaves tell the shapes apart.
        static string Shape(PartitionTree tree) => tree.Children.Min(child => child.Levels.Count) == 2 ? "three and two"
            : tree.Splits.Count(node => node.Levels.Count == 2) == 2 ? "two pairs and one"
            : "chain";
        foreach (var (shape, count) in PartitionTree.AllBinary(Five).CountBy(Shape))
        {
            run.Supply("enumeration", "labellings", shape, count);
        }
    }

    private static void MergeMatrices(StudyRun run)
    {
        (int, int)[][] printed =
        [
            [(-2, -1), (-5, -4), (-3, 2), (1, 3)],
            [(-5, -4), (-3, 1), (-2, -1), (2, 3)],
            [(-5, -4), (-2, -1), (-3, 1), (2, 3)],
        ];
        var canonical = Array.ConvertAll(printed, matrix => FromMatrix(matrix).MergeMatrix(Five));
        run.Claim("example", "canonical matrix", canonical.All(matrix => matrix.SequenceEqual(printed[2])),
            "row by row, they become " + string.Join(" or ", canonical.Select(matrix => string.Join(" ", matrix)).Distinct()));
        var distinct = PartitionTree.AllBinary(Five).Select(tree => string.Concat(tree.MergeMatrix(Five))).Distinct().Count();
        run.Claim("example", "unique matrix", distinct == 105,
            $"the 105 trees on five categories have {Text.Number(distinct)} different matrices");
    }

    private static void Rotations(StudyRun run)
    {
        var tree = PartitionTree.Parse("((1,2),(3,(4,5)))");
        string[] edges = [.. tree.MergeMatrix(Five).SelectMany((row, k) => ((int[])[row.First, row.Second])
            .Where(item => item > 0).Select(item => Text.Number(item) + Text.Number(k + 1))).Order(StringComparer.Ordinal)];
        run.Claim("example", "internal edges", edges is ["13", "24", "34"], string.Join(", ", edges));

        var start = Dendrogram.Of(tree, Five);
        string Name(Split split) => $"{{{string.Join(",", Split.Members(split.Left).Select(k => Five[k]))}}} against "
            + $"{{{string.Join(",", Split.Members(split.Right).Select(k => Five[k]))}}}";
        var rotated = start.Rotations().FirstOrDefault(Dendrogram.Of(PartitionTree.Parse("(1,(2,(3,(4,5))))"), Five).Equals);
        string[] fresh = [.. rotated?.Splits.Except(start.Splits).Select(Name) ?? []];
        run.Claim("example", "rotation of edge 24", fresh is ["{2} against {3,4,5}", "{1} against {2,3,4,5}"],
            $"new nodes: {string.Join("; ", fresh)}");

        (Dendrogram Tree, int Levels)[] all =
            [.. from levels in Enumerable.Range(3, 4) from each in Dendrogram.All(levels) select (each, levels)];
        var regular = all.Count(each => each.Tree.Rotations().Distinct().Count() == 2 * (each.Levels - 2));
        run.Claim("example", "neighbours", regular == all.Length,
            $"true of {Text.Number(regular, "N0")} of the {Text.Count(all.Length, "tree")} on three to six categories");
        run.Supply("example", "models", "most new nodes in a neighbour",
            all.Max(each => each.Tree.Rotations().Max(other => other.Splits.Except(each.Tree.Splits).Count())));
    }

    // The text numbers the 15 trees on four categories without drawing them, so every way to give them those numbers is tried.
    private static void Walks(StudyRun run)
    {
        var around = Dendrogram.All(4).ToDictionary(tree => tree, tree => tree.Rotations().ToArray());
        var numberings = (from six in around.Keys
                          from four in around[six]
                          from eleven in around[six].Intersect(around[four])
                          from three in around[four].Except([six, .. around[six]])
                          from ten in around[four].Except([six, three, .. around[six]])
                          select (Six: six, Eleven: eleven, Three: three, Ten: ten)).ToList();
        void Judge(string figure, int possible, string step) => run.Claim("example", figure, possible > 0,
            $"{step} in {Text.Number(possible)} of the {Text.Number(numberings.Count)} numberings that fit Figure 37's first two steps");
        Judge("Figure 37", numberings.Count(trees => around[trees.Three].Contains(trees.Six)), "tree 6 is a neighbour of tree 3");
        Judge("Figure 38", numberings.Count(trees => around[trees.Eleven].Contains(trees.Ten)), "tree 10 is a neighbour of tree 11");
    }

    private static PartitionTree FromMatrix((int, int)[] matrix)
    {
        PartitionTree Item(int item) => item < 0
            ? PartitionTree.Leaf(Five[-item - 1])
            : PartitionTree.Group(Item(matrix[item - 1].Item1), Item(matrix[item - 1].Item2));
        return Item(matrix.Length);
    }
}
