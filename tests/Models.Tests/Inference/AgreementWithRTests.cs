using System.Globalization;

namespace Cutpoint.Tests.Inference;

/// <summary>Inference against reference.csv, which reference.R wrote. Each row there names the call that it came from.</summary>
public class AgreementWithRTests
{
    private const string Largest = "SURENESS ~ PROD * DAY + SOUPTYPE + SOUPFREQ + COLD + GENDER + AGEGROUP + LOCATION";
    private static readonly Table Reference =
        Table.Read(Path.Combine(Repository.Root, "tests", "Models.Tests", "Inference", "reference.csv"));
    private static readonly Table Wine = Repository.Data("wine.csv"), Soup = Repository.Data("soup.csv");
    private static readonly ModelSpecification Taste = new("rating ~ temp + contact"), Sureness = new("SURENESS ~ PROD + DAY");

    public static TheoryData<string> Links => ["logit", "probit", "cloglog", "loglog"];

    [Theory]
    [MemberData(nameof(Links))]
    public void Intervals_and_tests_are_those_of_clm(string link)
    {
        var fit = RegressionModel.Fit(Wine, Taste.WithOption("link", link));

        Agree($"wald {link}", Ends(fit.ConfidenceIntervals(level: 0.9)));
        // R reads the ends off a spline through its profile.
        Agree($"profile {link}", Ends(fit.ConfidenceIntervals(IntervalMethod.Profile).Skip(4)), 1e-5);
        Agree($"drop1 {link}", Statistics(fit.TestTerms()));
        Agree($"nominal {link}", Statistics(RegressionModel.Fit(Soup, Sureness.WithOption("link", link)).TestParallelism().Take(2)));
    }

    [Theory]
    [MemberData(nameof(Links))]
    public void A_saved_model_predicts_as_clm_does(string link)
    {
        var rows = new Table(Column.Of("temp", ["cold", "warm", "cold", "warm"]), Column.Of("contact", ["no", "no", "yes", "yes"]));

        var prediction = Model.FromJson(RegressionModel.Fit(Wine, Taste.WithOption("link", link)).ToPredictor().ToJson()).Predict(rows);

        Func<int, double[]>[] parts = [prediction.Probabilities, prediction.Lower, prediction.Upper];
        Agree($"predict {link}", parts.SelectMany(part => Enumerable.Range(0, 4).SelectMany(part)));
    }

    [Fact]
    public void Scale_terms_are_profiled_and_tested()
    {
        var scaled = Sureness with { Scale = "PROD" };
        var fit = RegressionModel.Fit(Soup, scaled);

        Agree("profile scale", Ends(fit.ConfidenceIntervals(IntervalMethod.Profile).Skip(5)), 1e-5);
        Agree("anova scale", Whole(Model.Compare(Soup, scaled, Sureness).LikelihoodRatio));
        Agree("anova scale", Whole(fit.TestTerms().Single(test => test.Name == "scale(PROD)")));
    }

    [Fact]
    public void Nested_thresholds_and_slopes_get_both_tests()
    {
        var equidistant = Model.Compare(Soup, Sureness with { Thresholds = Thresholds.Equidistant }, Sureness);

        Agree("anova equidistant", Whole(equidistant.LikelihoodRatio));
        Agree("wald equidistant", [equidistant.Wald.Statistic]);
        Agree("wald nominal", [Model.Compare(Soup, Sureness, Sureness with { NonParallel = "PROD" }).Wald.Statistic]);
    }

    [Fact]
    public void Terms_inside_an_interaction_get_type_two_tests()
    {
        var model = new ModelSpecification("Sat ~ Infl * Type + Cont") { Weights = "Freq", Levels = ["Low", "Medium", "High"] };
        var fit = RegressionModel.Fit(Repository.Data("housing.csv"), model);

        Agree("type II", Statistics(fit.TestTerms()));
        Agree("wald terms", Statistics(fit.TestTerms(TestMethod.Wald)));
        Assert.Equal([2, 3, 1, 6], fit.TestTerms().Select(test => test.DegreesOfFreedom));
        Assert.Equal([2, 3, 1, 6], fit.TestTerms(TestMethod.Wald).Select(test => test.DegreesOfFreedom));
    }

    [Fact]
    public void Robust_errors_are_those_of_sandwich()
    {
        var fit = RegressionModel.Fit(Soup, Sureness);
        var probit = new ModelSpecification("Y ~ log(Volume) + log(Rate)") { Link = Link.Probit, Information = Information.Expected };

        Agree("sandwich", Errors(fit.WithRobustErrors()));
        Agree("cluster", Errors(fit.WithRobustErrors("RESP")));
        Agree("cluster wald", [fit.WithRobustErrors("RESP").TestTerms(TestMethod.Wald)[0].Statistic]);
        Agree("sandwich expected", Errors(RegressionModel.Fit(Repository.Data("vaso.csv"), probit).WithRobustErrors()));
    }

    [Theory]
    [InlineData("down aic", Criterion.Aic, null)]
    [InlineData("down bic", Criterion.Bic, null)]
    [InlineData("up aic", Criterion.Aic, "1")]
    [InlineData("up bic", Criterion.Bic, "1")]
    public void Stepwise_takes_the_path_of_step(string name, Criterion criterion, string? from)
    {
        var result = Model.SelectStepwise(
            Soup, new ModelSpecification(Largest), new StepwiseOptions { Criterion = criterion, From = from });

        Agree($"step {name}", result.Steps.Select(step => step.Criterion), 1e-9);
    }

    [Theory]
    [InlineData("sequential")]
    [InlineData("adjacent")]
    [InlineData("reference")]
    public void The_other_ratios_agree_with_vglm(string ratio)
    {
        var fit = RegressionModel.Fit(Soup, Sureness.WithOption("ratio", ratio) with { NonParallel = "none" });

        Agree($"terms {ratio}", Statistics(fit.TestTerms()));
        Agree($"parallel {ratio}", Statistics(fit.TestParallelism()));
    }

    [Fact]
    public void The_score_test_is_Raos()
    {
        var model = Sureness with { Ratio = Ratio.Adjacent };

        Agree("score", [Parallelism.Score("PROD", RegressionModel.Fit(Soup, model), Soup, model with { NonParallel = "PROD" })!.Statistic]);
    }

    [Fact]
    public void Mixed_fits_are_tested_as_clmm_tests_them()
    {
        var mixed = new ModelSpecification("rating ~ temp + contact + (1 | judge)");
        var variance = Model.Compare(Wine, Taste, mixed);

        // clmm stops with a gradient near 1e-4.
        Agree("mixed terms", Statistics(variance.Larger.TestTerms()), 1e-5);
        Agree("mixed variance", [variance.LikelihoodRatio.Statistic], 1e-5);
        Assert.Contains("boundary", variance.LikelihoodRatio.Note, StringComparison.Ordinal);
        Assert.True(double.IsNaN(variance.Wald.Statistic));
    }

    [Fact]
    public void Choice_fits_agree_with_the_equivalent_Poisson_model()
    {
        var model = new ModelSpecification("choice ~ gc + ttme") { Case = "indv", Alternative = "mode", Reference = "car" };
        var fit = Model.Fit(Repository.Data("travel.csv"), model);

        Agree("choice terms", Statistics(fit.TestTerms()));
        Agree("choice sandwich", Errors(fit.WithRobustErrors()));
        Agree("choice profile", Ends(fit.ConfidenceIntervals(IntervalMethod.Profile).Where(interval => interval.Name == "gc")));
    }

    private static IEnumerable<double> Ends(IEnumerable<Interval> intervals) => intervals.SelectMany(i => new[] { i.Lower, i.Upper });

    private static IEnumerable<double> Statistics(IEnumerable<HypothesisTest> tests) => tests.Select(test => test.Statistic);

    private static IEnumerable<double> Errors(FittedModel fit) => fit.Coefficients.Select(coefficient => coefficient.StandardError);

    private static double[] Whole(HypothesisTest test) => [test.Statistic, test.DegreesOfFreedom, test.P];

    private static void Agree(string name, IEnumerable<double> actual, double relative = 1e-6)
    {
        var row = Enumerable.Range(0, Reference.RowCount).Single(k => Reference["case"].Label(k) == name);
        var expected = Reference["values"].Label(row)!.Split(' ').Select(value => double.Parse(value, CultureInfo.InvariantCulture));
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= relative * Math.Abs(a));
    }
}
