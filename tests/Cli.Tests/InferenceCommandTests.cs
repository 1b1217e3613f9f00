using System.Xml.Linq;

namespace Cutpoint.Tests;

public sealed class InferenceCommandTests : IDisposable
{
    private const string Taste = "rating ~ temp + contact";
    private static readonly string Wine = Repository.DataPath("wine.csv");
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    // From confint, drop1 and nominal_test of clm(rating ~ temp + contact, data = wine), ordinal 2022.11-16.
    [Fact]
    public void Each_option_adds_its_field_to_one_document()
    {
        var json = Run.Cutpoint(
            "fit", Wine, Taste, "--intervals", "profile", "--odds-ratios", "--tests", "lr", "--parallelism", "--effects", "--normalise",
                "--json").Json;

        Assert.Equal(1.50975, json.GetProperty("intervals").GetProperty("coefficients")[4].GetProperty("lower").GetDouble(), 1e-5);
        Assert.Equal(Math.Exp(1.50975), json.GetProperty("oddsRatios").GetProperty("coefficients")[0].GetProperty("lower").GetDouble(),
            1e-4);
        Assert.Equal(26.92798, json.GetProperty("termTests")[0].GetProperty("statistic").GetDouble(), 1e-5);
        Assert.Equal(0.9040, json.GetProperty("parallelism")[1].GetProperty("p").GetDouble(), 1e-4);
        Assert.Equal(10, json.GetProperty("partialEffects").GetArrayLength());
        Assert.Equal(1, json.GetProperty("normalised").GetProperty("scale").GetDouble(), 1e-12);
    }

    [Fact]
    public void Step_rank_and_compare_agree_with_fit()
    {
        var aic = Run.Cutpoint("fit", Wine, Taste, "--json").Json.GetProperty("aic").GetDouble();

        var step = Run.Cutpoint("step", Wine, "rating ~ temp * contact", "--json").Json;
        var rank = Run.Cutpoint("rank", Wine, Taste, "--ratios", "cumulative", "--links", "nct:1,2,logit", "--json").Json;
        var compare = Run.Cutpoint("compare", Wine, Taste, "rating ~ temp", "--json").Json;

        Assert.Equal("temp:contact", step.GetProperty("selection").GetProperty("steps")[1].GetProperty("term").GetString());
        Assert.All([step, rank.GetProperty("models")[0], compare.GetProperty("larger")],
            fit => Assert.Equal(aic, fit.GetProperty("aic").GetDouble(), 1e-9));
        Assert.Equal("nct:1,2", rank.GetProperty("models")[1].GetProperty("link").GetString());
    }

    [Fact]
    public void Clusters_come_from_a_column_outside_the_formula()
    {
        var run = Run.Cutpoint("fit", Wine, Taste, "--cluster", "judge");

        Assert.Contains("robust to correlation within the 9 clusters of 'judge'", run.Out, StringComparison.Ordinal);
        Assert.Contains("few-clusters", run.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_saved_model_predicts_one_row_and_keeps_its_columns()
    {
        Run.Cutpoint("fit", Wine, Taste, "--save", folder.PathOf("model.json"));

        var run = Run.Cutpoint("predict", folder.PathOf("model.json"), folder.Write("new.csv", "id,contact,temp\n007,no,cold\n"), "--keep",
            "id");

        Assert.Equal((0, ""), (run.Exit, run.Error));
        Assert.StartsWith("id,likeliest,p[1],p[2],", run.Out, StringComparison.Ordinal);
        Assert.StartsWith("007,2,0.2067901", run.Out.Split('\n')[1], StringComparison.Ordinal);
    }

    [Fact]
    public void Hostile_names_stay_text_in_the_plot_the_terminal_and_the_predictions()
    {
        var rows = Enumerable.Range(0, 24)
            .Select(k => $"{(k % 3 == 0 ? "=1+1" : "<script>")},{(k % 2 == 0 ? "a|\u001b[2J" : "</svg>")},{k % 5}\n");
        var data = folder.Write("odd.csv", "y,<b>,x\n" + string.Concat(rows));
        var (model, plot) = (folder.PathOf("model.json"), folder.PathOf("plot.svg"));

        var fit = Run.Cutpoint("fit", data, "y ~ `<b>` + x", "--effects", "--odds-ratios", "--tests", "lr", "--save", model, "--plot",
            plot);
        var predicted = Run.Cutpoint("predict", model, data, "--simulate", "1");

        Assert.DoesNotContain('\u001b', fit.Out);
        Assert.Equal(
            2, XDocument.Load(plot).Descendants().Count(element => element.Value == "<script>" && element.Name.LocalName == "text"));
        Assert.Contains(",'=1+1", predicted.Out, StringComparison.Ordinal);
        Assert.DoesNotContain(",=1+1", predicted.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("applies only with --intervals", "--confidence", "0.9")]
    [InlineData("between 0 and 1", "--intervals", "wald", "--confidence", "95")]
    [InlineData("not a log odds ratio", "--odds-ratios", "--link", "probit")]
    [InlineData("no column 'jugde'", "--cluster", "jugde")]
    public void Bad_usage_exits_2_with_the_remedy(string words, params string[] options)
    {
        var run = Run.Cutpoint(["fit", Wine, Taste, .. options]);

        Assert.Equal((2, ""), (run.Exit, run.Out));
        Assert.Contains(words, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Saving_never_replaces_the_data()
    {
        var data = folder.Write("wine.csv", File.ReadAllText(Wine));

        Assert.Equal(2, Run.Cutpoint("fit", data, Taste, "--save", data).Exit);
        Assert.Equal(File.ReadAllText(Wine), File.ReadAllText(data));
    }
}
