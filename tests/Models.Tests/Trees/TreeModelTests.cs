using System.Xml.Linq;
using Cutpoint.Trees;

namespace Cutpoint.Tests;

public class TreeModelTests
{
    private static readonly Table Glass = Repository.Data("glass.csv");

    private static readonly TreeSpecification Mixed = new("type ~ Na + Al")
    {
        Tree = PartitionTree.Parse("((Veh, WinF, WinNF) < (Con, Tabl) < Head)"),
        Nodes = [NodeSpecification.Parse("WinF,Veh,WinNF: terms=Al"), NodeSpecification.Parse("Con,Tabl: terms=Na; link=probit")],
    };

    // R 4.2.2, a fit to each node's rows: ordinal::clm at the root, nnet::multinom for the three windows, and glm for Con and Tabl.
    private static readonly double[] FirstRowInR =
    [
        0.065991381372 * 0.767731249113, 0.0170302311758, 0.065991381372 * (1 - 0.767731249113),
        0.916978387452 * 0.126343767411, 0.916978387452 * 0.536537773103, 0.916978387452 * 0.337118459486,
    ];

    [Fact]
    public void A_given_tree_is_the_product_of_its_nodes_in_R()
    {
        var fit = TreeModel.Fit(Glass, Mixed);
        Assert.Equal([-90.29848458012, -143.44630359748, -2.93691096098], fit.Nodes.Select(node => node.Fit.LogLikelihood), Within(1e-7));
        Assert.Equal((2 * 236.68169913858) + (10 * Math.Log(214)), fit.Bic, 1e-6);
        Assert.Equal(FirstRowInR, fit.Probabilities(Glass)[0], Within(1e-6));
    }

    [Fact]
    public void A_saved_tree_of_format_1_still_predicts()
    {
        var sample = Model.Load(Path.Combine(Repository.Root, "tests", "Models.Tests", "Trees", "tree-v1.json")).Predict(Glass);
        var fresh = Model.FromJson(TreeModel.Fit(Glass, Mixed).ToPredictor().ToJson()).Predict(Glass);
        Assert.Equal(FirstRowInR, sample.Probabilities(0), Within(1e-6));
        Assert.Equal(sample.Lower(0), fresh.Lower(0), Within(1e-7));
    }

    [Theory]
    [InlineData("<Head)\"", "<Other)\"", "the leaves of the tree")]
    [InlineData("(Con,Tabl)", "(Tabl,Con)", "the children of")]
    [InlineData("(Veh,WinF,WinNF)", "(Veh,(WinF,WinNF))", "a list of 4 items")]
    public void A_saved_tree_must_agree_with_its_nodes(string text, string changed, string message)
    {
        var json = TreeModel.Fit(Glass, Mixed).ToPredictor().ToJson().Replace(text, changed, StringComparison.Ordinal);
        Assert.Contains(message, Assert.Throws<InputException>(() => Model.FromJson(json)).Message);
    }

    // The best sum of R's glm.fit over every split, by recursion.
    [Fact]
    public void The_exact_search_agrees_with_R()
    {
        var fit = TreeModel.Fit(Glass, new TreeSpecification("type ~ Na + Al"));
        Assert.Equal(-215.9964874, fit.LogLikelihood, 1e-6);
        Assert.Equal((TreeSearch.Exact, 945, 301), (fit.Search.Method, fit.Search.TreesCompared, fit.Search.NodesFitted));
    }

    [ExternalFact("cleveland.csv")]
    public void The_exact_search_agrees_with_R_on_a_Cleveland_training_set()
    {
        var data = Table.Read(Repository.ExternalPath("cleveland.csv"));
        var training = data.Rows(Enumerable.Range(0, data.RowCount).Where(row => data["fold"].Label(row) != "2"));
        Assert.Equal(-216.9889236, TreeModel.Fit(training, new TreeSpecification("num ~ . - fold")).LogLikelihood, 1e-6);
    }

    // R: cluster::daisy's full matrix, reduced by mean, min and max, and then hclust with the levels' sizes as members.
    [Theory]
    [InlineData(Linkage.Average, "(Head,((WinNF,(Veh,WinF)),(Con,Tabl)))", 0.389125161037, 0.277361304691, 0.332639356258)]
    [InlineData(Linkage.Single, "(Con,(Tabl,(Head,(WinNF,(Veh,WinF)))))", 0.0737984374827, 0.0552053517388, 0.0295883909475)]
    [InlineData(Linkage.Complete, "(WinNF,(Con,(Tabl,(Head,(Veh,WinF)))))", 0.662757444283, 0.712736259925, 0.830223483700)]
    public void Clustering_mixed_covariates_agrees_with_R(Linkage linkage, string tree, double head, double tableware, double window)
    {
        var data = Glass.With(Column.Of("barium", Glass.Numbers("Ba").Select(x => x > 0 ? "yes" : "no")))
            .With(Column.Of("band", Glass.Numbers("Mg").Select(x => x <= 1 ? 1 : x <= 3 ? 2 : 3)));
        var model = new TreeSpecification("type ~ Na + Al + Ca + barium + factor(band)") { Search = TreeSearch.Cluster, Linkage = linkage };
        var (levels, matrix) = TreeModel.Dissimilarities(data, model);
        Assert.Equal([head, tableware, window], [matrix[0][1], matrix[0][2], matrix[0][5]], Within(1e-11));
        Assert.Equal(PartitionTree.Parse(tree).MergeMatrix(levels), TreeModel.Fit(data, model).Tree.MergeMatrix(levels));
    }

    // Once a and b are joined, their ten rows lie (9 * 5 + 3) / 10 = 4.8 from c on average, so c joins d, which is 4.4 away.
    // The mean of the two levels' distances would be 4, and give another tree.
    [Fact]
    public void Average_linkage_counts_rows_and_not_levels()
    {
        var data = new Table(Column.Of("y", ["a", "b", "c", "d"]), Column.Of("x", [0, 2, 5, 9.4]), Column.Of("n", [9, 1, 1, 1]));

        var tree = TreeModel.Fit(data, new TreeSpecification("y ~ x") { Search = TreeSearch.Cluster, Weights = "n" }).Tree;

        string[] levels = ["a", "b", "c", "d"];
        Assert.Equal(PartitionTree.Parse("((a,b),(c,d))").MergeMatrix(levels), tree.MergeMatrix(levels));
    }

    // Gower's definition: ranks over their range if the levels have an order, and otherwise a mismatch.
    [Theory]
    [InlineData("y ~ day", 0.5)]
    [InlineData("y ~ factor(day)", 1)]
    public void Neighbouring_levels_are_nearer_only_if_they_have_an_order(string formula, double neighbours)
    {
        var data = Table.FromRecords("abc".Select((level, k) => new { y = level.ToString(), day = DayOfWeek.Monday + k }));

        Assert.Equal([0, neighbours, 1], TreeModel.Dissimilarities(data, new TreeSpecification(formula)).Matrix[0], Within(1e-12));
    }

    [Fact]
    public void A_separated_node_is_flagged_and_scores_its_limit()
    {
        // x tells a from the rest. It says nothing of b against c, which are equally likely at each of their two values.
        var data = new Table(Column.Of("y", ["a", "a", "b", "c", "b", "c"]), Column.Of("x", [1, 2, 3, 3, 4, 4]));
        var fit = TreeModel.Fit(data, new TreeSpecification("y ~ x"));
        Assert.Equal("(a,(b,c))", fit.Tree.ToString());
        Assert.Equal(4 * Math.Log(0.5), fit.LogLikelihood, 1e-9);
        Assert.Equal([FitStatus.Separated, FitStatus.Converged], fit.Nodes.Select(node => node.Fit.Convergence.Status));
        Assert.StartsWith("At node {a,b,c}: Complete separation", Assert.Single(fit.Notices).Message);
    }

    [Theory]
    [InlineData(NodeSelection.Stepwise)]
    [InlineData(NodeSelection.Lasso)]
    public void Each_node_selects_the_term_that_drives_it(NodeSelection selection)
    {
        // A balanced table in which only x moves a against the rest, and only z moves b against c.
        var data = Table.FromRecords(
            from x in (int[])[0, 1]
            from z in (int[])[0, 1]
            from y in "abc"
            select new { x, z, y = y.ToString(), n = y == 'a' ? 40 + (600 * x) : (y == 'b') == (z == 0) ? 140 : 20 });
        var fit = TreeModel.Fit(data, new TreeSpecification("y ~ x + z") { Weights = "n", Selection = selection, ChooseInSearch = true });
        Assert.Equal(["(a,(b,c)) x", "(b,c) z"], fit.Nodes.Select(node => $"{node.Node} {string.Join('+', node.Terms)}"));
        Assert.Equal(TreeScore.Bic, fit.Search.Score);
    }

    [Fact]
    public void A_node_chooses_its_link_as_a_regression_does()
    {
        const string Formula = "Y ~ log(Volume) + log(Rate)";
        var vaso = Repository.Data("vaso.csv");
        var tree = TreeModel.Fit(vaso, new TreeSpecification(Formula) { Link = Link.Auto });
        var plain = RegressionModel.Fit(vaso, new ModelSpecification(Formula) { Link = Link.Auto });
        Assert.Equal(plain.LogLikelihood, tree.LogLikelihood, 1e-5);
        Assert.Equal(4, tree.ParameterCount);
    }

    [Fact]
    public void A_factor_level_that_a_node_never_sees_still_has_a_prediction()
    {
        var wine = Repository.Data("wine.csv");
        // No cold wine is rated 5 and no warm one 1, and only some judges gave either.
        var fit = TreeModel.Fit(wine, new TreeSpecification("rating ~ factor(judge)") { Tree = PartitionTree.Parse("((1,5),(2,3,4))") });
        Assert.Contains(fit.Notices, notice => notice.Code == NoticeCodes.Aliased);
        Assert.All(fit.Probabilities(wine), row => Assert.Equal(1, row.Sum(), 1e-12));
    }

    [Fact]
    public void Unused_levels_leave_the_tree_and_numbers_match_by_value()
    {
        var model = new TreeSpecification("rating ~ contact") { Tree = PartitionTree.Parse("((0,1.0),(02<3<4<5<6))") };
        var fit = TreeModel.Fit(Repository.Data("wine.csv"), model with { Nodes = [NodeSpecification.Parse("2,3,4,5,6: ratio=adjacent")] });
        Assert.Equal("(1,(2<3<4<5))", fit.Tree.ToString());
        Assert.Equal(Ratio.Adjacent, fit.Nodes[1].Fit.Specification.Ratio);
        Assert.Contains("'0', '6'", Assert.Single(fit.Notices, notice => notice.Code == NoticeCodes.UnusedLevel).Message);
    }

    [Fact]
    public void Hostile_levels_stay_text_and_survive_saving()
    {
        string[] levels = ["<script>", "a,\"b\"", "\e[2J\uffff"];
        var data = new Table(Column.Of("y", [.. levels, .. levels, .. levels]), Column.Of("x", [1, 2, 3, 5, 4, 1, 3, 1, 5]));
        var fit = TreeModel.Fit(data, new TreeSpecification("y ~ x"));
        Assert.Contains(XDocument.Parse(fit.ToSvg()).Descendants(), element => element.Value == "<script>");
        Assert.DoesNotContain('\e', fit.Summary());
        Assert.Equal(fit.Probabilities(data)[0], Model.FromJson(fit.ToPredictor().ToJson()).Predict(data).Probabilities(0));
    }

    [Theory]
    [InlineData("1<2<5, 1<3<5, 1<4<5", "(1<(2,3,4)<5)")] // Figure 5 of León Velasco (2022)
    [InlineData("a<b<c, a<c, d", "((a,d)<b<c)")]
    [InlineData("a, b", "(a,b)")]
    public void A_partial_order_becomes_ordered_antichains(string order, string tree) =>
        Assert.Equal(tree, PartitionTree.FromPartialOrder(order).ToString());

    private static EqualityComparer<double> Within(double tolerance) =>
        EqualityComparer<double>.Create((a, b) => Math.Abs(a - b) <= tolerance);
}
