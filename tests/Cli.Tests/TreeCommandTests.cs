namespace Cutpoint.Tests;

public class TreeCommandTests
{
    private static readonly string Glass = Repository.DataPath("glass.csv"), Wine = Repository.DataPath("wine.csv");

    [Fact]
    public void A_found_tree_is_drawn_saved_and_predicted_from()
    {
        using var folder = new TemporaryFolder();
        var (model, picture) = (folder.PathOf("tree.json"), folder.PathOf("tree.svg"));
        var run = Run.Cutpoint("tree", Glass, "type ~ Na + Al", "--save", model, "--plot", picture);
        Assert.Equal(0, run.Exit);
        Assert.Contains("the best of 945 binary trees", run.Out);
        Assert.Contains("\n+-- Con  n = 13\n`-- Node 2  n = 201", run.Out);
        Assert.Contains(">WinNF<", File.ReadAllText(picture));
        Assert.StartsWith("likeliest,p[Con],p[Head]", Run.Cutpoint("predict", model, Glass).Out);
    }

    // A tree with one ordered node is the proportional-odds model, whose log-likelihood is ordinal::clm's.
    [Theory]
    [InlineData("--order", "1<2<3<4<5")]
    [InlineData("--tree", "(1<2<3<4<5)")]
    [InlineData("--tree", "1,2,3,4,5", "--ratio", "cumulative")]
    [InlineData("--tree", "(1,2,3,4,5)", "--node", "1,2,3,4,5: ratio=cumulative")]
    public void A_single_ordered_node_is_an_ordinal_regression(params string[] options) => Assert.Equal(
        -86.49192, Run.Cutpoint(["tree", Wine, "rating ~ temp + contact", "--json", .. options]).Json.GetProperty("logLikelihood")
            .GetDouble(), 1e-5);

    [Fact]
    public void A_separated_node_is_printed_with_exit_3()
    {
        var run = Run.Cutpoint("tree", Glass, "type ~ .", "--search", "random-walk", "--linkage", "single", "--json");
        Assert.Equal(3, run.Exit);
        Assert.Contains(run.Json.GetProperty("warnings").EnumerateArray(), warning =>
            warning.GetProperty("code").GetString() == "separation");
    }

    [Theory]
    [InlineData("needs ')' at the end", "--tree", "((1,2),(3,4,5)")]
    [InlineData("both ',' and '<'", "--tree", "(1,2<3,4,5)")]
    [InlineData("names '2' twice", "--tree", "((1,2),(2,3,4,5))")]
    [InlineData("has '5', which the tree lacks. The tree's '55'", "--tree", "((1,2),(3,4,55))")]
    [InlineData("in a circle among '1', '2', '3'", "--order", "1<2<3<1,4,5")]
    [InlineData("is not binary", "--tree", "((1,2),(3,4,5))", "--search", "best-neighbour")]
    [InlineData("starts from no tree", "--tree", "((1,2),(3,(4,5)))", "--search", "exact")]
    [InlineData("No node of the tree has just the levels '3', '4'", "--tree", "((1,2),(3,4,5))", "--node", "3,4: link=probit")]
    [InlineData("Did you mean 'link'?", "--tree", "((1,2),(3,4,5))", "--node", "1,2: lnk=probit")]
    [InlineData("a node of a known tree", "--node", "1,2: link=probit")]
    [InlineData("Did you mean 'best-neighbour'?", "--search", "best-neighbor")]
    [InlineData("--linkage applies only", "--linkage", "single")]
    [InlineData("--folds applies only with --select lasso", "--folds", "5")]
    public void Bad_options_are_explained(string message, params string[] options)
    {
        var run = Run.Cutpoint(["tree", Wine, "rating ~ temp", .. options]);
        Assert.Equal(2, run.Exit);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void Fit_selects_by_the_lasso_with_folds_from_a_column()
    {
        var json = Run.Cutpoint("fit", Wine, "rating ~ temp + contact", "--lasso", "--folds", "judge", "--json").Json;
        Assert.Equal(9, json.GetProperty("lasso").GetProperty("folds").GetInt32());
        Assert.Equal(-86.49192, json.GetProperty("logLikelihood").GetDouble(), 1e-5);
        Assert.Contains("applies only with --lasso", Run.Cutpoint("fit", Wine, "rating ~ temp", "--folds", "5").Error);
    }

    [Fact]
    public void Many_levels_fall_back_on_rotations()
    {
        Assert.Contains("limited to 14", Run.Cutpoint("tree", Wine, "response ~ temp", "--search", "exact").Error);
        var search = Run.Cutpoint("tree", Repository.DataPath("budworm.csv"), "degree_days ~ stage", "--weights", "count", "--json")
            .Json.GetProperty("search");
        Assert.Equal("best-neighbour", search.GetProperty("method").GetString());
    }
}
