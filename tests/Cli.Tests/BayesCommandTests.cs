namespace Cutpoint.Tests;

public class BayesCommandTests
{
    private static Run Bayes(string formula, params string[] options) =>
        Run.Cutpoint(["bayes", Repository.DataPath("wine.csv"), formula, .. options]);

    [Fact]
    public void The_summary_gives_the_model_its_priors_and_the_evidence()
    {
        var run = Bayes("rating ~ temp + contact", "--select", "--by", "temp");
        Assert.Equal(0, run.Exit);
        string[] parts = ["F(theta_j - x'beta_j)", "Prior: each slope", "Best models", "Odds ratios", "The chains have mixed", "Observed"];
        Assert.All(parts, part => Assert.Contains(part, run.Out));
    }

    [Fact]
    public void Chains_that_have_not_mixed_are_printed_with_a_warning_and_exit_3()
    {
        var run = Bayes("rating ~ temp + (1 | judge)", "--draws", "30", "--json");
        Assert.Equal(3, run.Exit);
        Assert.False(run.Json.GetProperty("converged").GetBoolean());
        Assert.Equal("temp[warm]", run.Json.GetProperty("structures")[0].GetProperty("name").GetString());
        Assert.Equal(9, run.Json.GetProperty("clusterIntercepts").GetArrayLength());
        Assert.Contains("have not mixed", run.Json.GetProperty("warnings")[0].GetProperty("message").GetString());
    }

    [Fact]
    public void It_writes_the_draws_the_traces_and_the_probabilities()
    {
        using var folder = new TemporaryFolder();
        var run = Bayes(
            "rating ~ bottle", "--draws", "500", "--save-draws", folder.PathOf("draws.csv"), "--plot", folder.PathOf("trace.svg"),
            "--fitted", folder.PathOf("fitted.csv"), "--new-data", folder.Write("new.csv", "bottle\n3\n30\n"));
        var (draws, fitted) = (Table.Read(folder.PathOf("draws.csv")), Table.Read(folder.PathOf("fitted.csv")));
        Assert.Equal((2000, 4), (draws.RowCount, draws.Numbers(".chain").Max()));
        Assert.Contains("proportional", draws["state(bottle)"].Label(0));
        Assert.Contains("bottle@4", System.Xml.Linq.XDocument.Load(folder.PathOf("trace.svg")).Root!.Value);
        Assert.Equal(("false", "true"), (fitted["outsideRange"].Label(0), fitted["outsideRange"].Label(1)));
        Assert.Contains("outside-range", run.Error);
    }

    [Theory]
    [InlineData("rating ~ temp", "--threshold-sd 0", "--threshold-sd is 0")]
    [InlineData("rating ~ temp", "--slope-sd 1 --slope-sd-max 2", "only one")]
    [InlineData("rating ~ temp", "--chains 0", "from 1 to 256")]
    [InlineData("rating ~ bottle", "--range bottle=2:9", "the data run from 1 to 8")]
    [InlineData("rating ~ bottle", "--range botle=0:9", "Did you mean 'bottle'")]
    [InlineData("rating ~ bottle", "--range bottle", "age=0:100")]
    [InlineData("rating ~ temp", "--by judge", "does not use 'judge'")]
    [InlineData("rating ~ temp", "--new-data new.csv", "--fitted")]
    [InlineData("rating ~ temp + (1 + temp | judge)", "--select", "one random intercept")]
    [InlineData("rating ~ temp + (1 | judge) + (1 | bottle)", "--select", "one random intercept")]
    public void Bad_input_names_the_cause(string formula, string options, string message)
    {
        var run = Bayes(formula, options.Split(' '));
        Assert.Equal(2, run.Exit);
        Assert.Contains(message, run.Error);
    }
}
