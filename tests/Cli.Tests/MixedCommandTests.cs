namespace Cutpoint.Tests;

public class MixedCommandTests
{
    private const string Judges = "rating ~ temp + contact + (1 | judge)";
    private static readonly string Wine = Repository.DataPath("wine.csv");

    [Fact]
    public void AMixedFitIsProfiledSavedAndPredictedFrom()
    {
        using var folder = new TemporaryFolder();
        var (model, modes) = (folder.PathOf("model.json"), folder.PathOf("modes.csv"));
        var fit = Run.Cutpoint("fit", Wine, Judges, "--intervals", "profile", "--save", model, "--modes", modes, "--json");
        Assert.Equal(0, fit.Exit);
        Assert.Equal(
            "sd(judge)", fit.Json.GetProperty("standardDeviationIntervals").GetProperty("coefficients")[0].GetProperty("name").GetString());

        // ranef and condVar of ordinal 2022.11-16.
        Assert.Equal(1.6962, Table.Read(modes).Numbers("mode")[0], 1e-3);
        Assert.Equal(0.3067, Table.Read(modes).Numbers("variance")[0], 1e-3);

        double Lowest(string groups) =>
            Run.Cutpoint("predict", model, Wine, "--groups", groups, "--json").Json
                .GetProperty("predictions")[0].GetProperty("probabilities")[0].GetDouble();
        Assert.Equal(1 / (1 + Math.Exp(1.6237)), Lowest("typical"), 1e-4);
        Assert.True(Lowest("own") < Lowest("typical") && Lowest("typical") < Lowest("population"));
    }

    [Fact]
    public void AVarianceIsTestedAsClmmTestsIt()
    {
        var test = Run.Cutpoint("compare", Wine, "rating ~ temp + contact", Judges, "--json").Json.GetProperty("tests")[0];
        Assert.Equal(9.853, test.GetProperty("statistic").GetDouble(), 5e-3);
    }

    [Fact]
    public void GroupOptionsNeedRandomEffects()
    {
        using var folder = new TemporaryFolder();
        Assert.Contains("random", Run.Cutpoint("fit", Wine, "rating ~ temp", "--modes", folder.PathOf("modes.csv")).Error);
        Run.Cutpoint("fit", Wine, "rating ~ temp", "--save", folder.PathOf("model.json"));
        Assert.Equal(2, Run.Cutpoint("predict", folder.PathOf("model.json"), Wine, "--groups", "typical").Exit);
    }

    [Fact]
    public void TheNetflixShapeGivesBackItsParameters()
    {
        using var folder = new TemporaryFolder();
        Assert.Equal(0, Run.Cutpoint("simulate", "netflix", "--ratings", "100000", "--out", folder.PathOf("ratings.csv")).Exit);
        var terms = Run.Cutpoint("fit", folder.PathOf("ratings.csv"), "y ~ (1 | film) + (1 | user)", "--json").Json
            .GetProperty("randomTerms");
        foreach (var (term, truth) in terms.EnumerateArray().Zip([0.8, 1.2]))
        {
            Assert.Equal(truth, term.GetProperty("standardDeviations")[0].GetDouble(),
                3 * term.GetProperty("standardErrors")[0].GetDouble());
        }
    }
}
