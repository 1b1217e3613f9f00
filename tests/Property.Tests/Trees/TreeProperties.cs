using Cutpoint.Numerics;
using Cutpoint.Trees;

namespace Cutpoint.Tests;

public class TreeProperties
{
    public static TheoryData<int> Sizes => [2, 3, 4, 5, 6];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void The_enumeration_counts_b_and_each_tree_has_one_merge_matrix_of_its_own(int size)
    {
        var (levels, random) = (Names(size), new RandomStream(size));
        PartitionTree Shuffled(PartitionTree tree) =>
            tree.IsLeaf ? tree : PartitionTree.Group(tree.Children.Select(Shuffled).OrderBy(_ => random.Next()));
        PartitionTree[] trees = [.. PartitionTree.AllBinary(levels)];
        Assert.Equal(PartitionTree.CountBinary(size), trees.Length);
        Assert.Distinct(trees.Select(tree => string.Concat(tree.MergeMatrix(levels))));
        Assert.All(trees, tree =>
        {
            var matrix = tree.MergeMatrix(levels);
            Assert.Equal(matrix, PartitionTree.Parse(Shuffled(tree).ToString()).MergeMatrix(levels));
            Assert.Equal(matrix.OrderBy(row => row.Second), matrix);
            Assert.All(matrix, row => Assert.True(row.First < row.Second));
        });
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void Every_tree_has_twice_its_internal_edges_as_neighbours_and_is_theirs(int size) => Assert.All(Dendrogram.All(size), tree =>
    {
        Assert.Equal(2 * (size - 2), tree.Rotations().Except([tree]).Count());
        Assert.All(tree.Rotations(), other => Assert.Contains(tree, other.Rotations()));
    });

    [Theory]
    [MemberData(nameof(Sizes))]
    public void On_any_scores_the_exact_search_equals_brute_force_and_fits_no_node_twice(int size)
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var (scores, calls) = RandomScores(seed);
            var exact = ExactSearch.Find(size, scores);
            Assert.Equal(Dendrogram.All(size).MaxBy(scores.Of), exact);
            Assert.Equal(((Math.Pow(3, size) + 1) / 2) - Math.Pow(2, size), calls.Count);
        }
    }

    [Fact]
    public void Both_walks_end_where_no_rotation_is_better()
    {
        foreach (var (seed, start) in Dendrogram.All(6).Index().Where(tree => tree.Index % 20 == 0))
        {
            var (scores, calls) = RandomScores(seed);
            Dendrogram[] ends =
                [RotationSearch.BestNeighbour(start, scores).Tree, RotationSearch.RandomWalk(start, scores, new(seed)).Tree];
            Assert.All(ends, end => Assert.True(end.Rotations().Append(start).Max(scores.Of) <= scores.Of(end) + SplitScores.Tie));
            Assert.Distinct(calls);
        }
    }

    [Theory]
    [InlineData("logit", 1)]
    [InlineData("probit", 2)]
    [InlineData("cloglog", 3)]
    public void On_data_the_exact_search_equals_the_best_of_all_given_trees(string link, int seed)
    {
        // Under an asymmetric link, each order of a node's children is another model.
        static IEnumerable<PartitionTree> Turns(PartitionTree tree) => tree.IsLeaf ? [tree] :
            from left in Turns(tree.Children[0])
            from right in Turns(tree.Children[1])
            from turn in (PartitionTree[])[PartitionTree.Group(left, right), PartitionTree.Group(right, left)]
            select turn;
        var (data, model) = (Sample(4, seed), new TreeSpecification("y ~ x + g") { Link = Link.Parse(link), Weights = "w" });
        var best = PartitionTree.AllBinary(Names(4)).SelectMany(Turns)
            .Max(tree => TreeModel.Fit(data, model with { Tree = tree }).LogLikelihood);
        Assert.Equal(best, TreeModel.Fit(data, model).LogLikelihood, 1e-6);
    }

    [Theory]
    [InlineData("logit")]
    [InlineData("cloglog")]
    [InlineData("probit")]
    public void The_chain_tree_is_the_sequential_complete_model(string name)
    {
        var (data, link) = (Sample(4, seed: 4), Link.Parse(name));
        var chain = TreeModel.Fit(
            data, new TreeSpecification("y ~ x + g") { Tree = PartitionTree.Parse("(a,(b,(c,d)))"), Link = link, Weights = "w" });
        var sequential = RegressionModel.Fit(
            data, new ModelSpecification("y ~ x + g")
            {
                Ratio = Ratio.Sequential,
                NonParallel = "all",
                Levels = Names(4),
                Link = link,
                Weights = "w"
            });
        Assert.Equal(sequential.Bic, chain.Bic, 1e-8);
        double[] Results(Predictor model) =>
            model.Predict(data) is var rows ? [.. rows.Probabilities(0), .. rows.Lower(0), .. rows.Upper(7)] : null;
        Assert.All(Results(sequential.ToPredictor()).Zip(Results(chain.ToPredictor())), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-7));
    }

    [Theory]
    [InlineData(Linkage.Average)]
    [InlineData(Linkage.Single)]
    [InlineData(Linkage.Complete)]
    public void Dissimilarities_equal_those_from_every_pair_of_rows(Linkage linkage)
    {
        var data = Sample(3, seed: 5);
        var (x, w) = (data.Numbers("x"), data.Numbers("w"));
        var range = x.Max() - x.Min();
        var pairs = (from i in Enumerable.Range(0, data.RowCount)
                     from j in Enumerable.Range(0, data.RowCount)
                     where data["y"].Label(i) == "a" && data["y"].Label(j) == "c"
                     select (D: ((Math.Abs(x[i] - x[j]) / range) + (data["g"].Label(i) == data["g"].Label(j) ? 0 : 1)) / 2, W: w[i] * w[j]))
                         .ToList();
        var expected = linkage == Linkage.Average ? pairs.Sum(pair => pair.D * pair.W) / pairs.Sum(pair => pair.W)
            : linkage == Linkage.Single ? pairs.Min(pair => pair.D) : pairs.Max(pair => pair.D);
        Assert.Equal(expected, TreeModel.Dissimilarities(data, new("y ~ x * g") { Weights = "w", Linkage = linkage }).Matrix[0][2], 1e-12);
    }

    [Fact]
    public void The_number_of_threads_changes_nothing()
    {
        string[] results = [.. ((int[])[1, 4]).Select(threads =>
        {
            Threads.Limit = threads;
            return TreeModel.Fit(Sample(5, seed: 6), new TreeSpecification("y ~ x + g")).ToJson();
        })];
        Assert.Equal(results[0], results[1]);
    }

    [Fact]
    public void Any_text_gives_a_tree_that_reads_back_or_our_own_error()
    {
        var (random, read) = (new RandomStream(1), 0);
        foreach (var _ in Enumerable.Range(0, 3000))
        {
            var text = string.Concat(
                random.GetItems<string>(["(", ")", ",", ",", "<", "\"", " ", "a", "b", "c", "{", ":", "\"\""], random.Next(9)));
            foreach (var parse in (Func<string, PartitionTree>[])[PartitionTree.Parse, PartitionTree.FromPartialOrder])
            {
                PartitionTree tree = null;
                Assert.True(Record.Exception(() => tree = parse(text)) is null or InputException, text);
                Assert.Equal(tree?.Levels, tree is null ? null : PartitionTree.Parse(tree.ToString()).Levels);
                read += tree is { IsLeaf: false } ? 1 : 0;
            }
        }
        Assert.True(read > 20);
        Assert.Contains("nested", Assert.Throws<InputException>(() => PartitionTree.Parse(new string('(', 100_000))).Message);
    }

    private static string[] Names(int count) => [.. "abcdef"[..count].Select(letter => letter.ToString())];

    private static (SplitScores, System.Collections.Concurrent.ConcurrentBag<Split>) RandomScores(int seed)
    {
        var calls = new System.Collections.Concurrent.ConcurrentBag<Split>();
        return (new SplitScores(split =>
        {
            calls.Add(split);
            return new SplitScore(-100 * new RandomStream(seed, (long)((split.Left << 8) | split.Right)).NextDouble());
        }), calls);
    }

    private static Table Sample(int levels, int seed)
    {
        var random = new RandomStream(seed);
        return Table.FromRecords([.. Enumerable.Range(0, 40 * levels).Select(row => new
        {
            y = Names(levels)[row % levels],
            x = Math.Sin(2 * (row % levels)) + random.Normal(),
            g = Names(3)[random.Next(3)],
            w = random.Uniform(0.2, 3),
        })]);
    }
}
