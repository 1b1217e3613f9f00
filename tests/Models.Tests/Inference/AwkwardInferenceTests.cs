namespace Cutpoint.Tests.Inference;

/// <summary>Inference on data and models that give it reason to fail. Expected values follow from invariances.</summary>
public class AwkwardInferenceTests
{
    private static readonly Table Wine = Repository.Data("wine.csv");

    public static TheoryData<Ratio> Ratios => [.. Enum.GetValues<Ratio>()];

    [Theory]
    [InlineData(1e-150)]
    [InlineData(1e150)]
    public void Extreme_units_change_no_test_interval_or_effect(double unit)
    {
        double[] Results(double u)
        {
            var data = Wine.With(Column.Of("x", Wine.Numbers("bottle").Select(x => x * u)));
            var fit = RegressionModel.Fit(data, "rating ~ x + contact");
            var (profile, effect) = (fit.ConfidenceIntervals(IntervalMethod.Profile)[4], fit.AveragePartialEffects()[0]);
            return [profile.Lower * u, profile.Upper * u, effect.Estimate * u, effect.StandardError * u,
                fit.TestTerms(TestMethod.Wald)[0].Statistic,
                fit.WithRobustErrors("judge").Coefficients["x"].Z, .. Model.FromJson(fit.ToPredictor().ToJson()).Predict(data).Lower(0)];
        }

        Assert.Equal(Results(1), Results(unit), Close(1e-6));
    }

    [Fact]
    public void Collinear_powers_keep_the_digits_of_predictions_and_effects()
    {
        double[] Results(double origin)
        {
            var data = Wine.With(Column.Of("year", Wine.Numbers("bottle").Select(x => x + origin)));
            var fit = RegressionModel.Fit(data, "rating ~ year + I(year^2) + I(year^3)");
            var effect = fit.AveragePartialEffects()[0];
            return [effect.Estimate, effect.StandardError, .. Model.FromJson(fit.ToPredictor().ToJson()).Predict(data).Upper(0)];
        }

        Assert.Equal(Results(0), Results(1990), Close(1e-3));
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void Weights_count_as_repeated_rows(Ratio ratio)
    {
        var weighted = Wine.With(Column.Of("w", Enumerable.Range(0, 72).Select(row => (row * 7 % 5) + (row < 3 ? 0 : 1))));
        var repeated = Wine.Rows(weighted.Numbers("w").SelectMany((w, row) => Enumerable.Repeat(row, (int)w)));
        double[] Results(Table data, string? weights)
        {
            var fit = Model.Fit(
                data, new ModelSpecification("rating ~ contact + judge") { Ratio = ratio, NonParallel = "none", Weights = weights });
            return [.. fit.WithRobustErrors().Coefficients.Concat(fit.WithRobustErrors("bottle").Coefficients).Select(c => c.StandardError),
                .. fit.AveragePartialEffects().Select(effect => effect.Estimate), .. fit.TestTerms().Select(test => test.Statistic)];
        }

        Assert.Equal(Results(repeated, null), Results(weighted, "w"), Close(1e-6));
    }

    [Fact]
    public void Smaller_models_use_the_rows_of_the_largest()
    {
        var gappy = Wine.With(Column.Of("z", Wine.Numbers("judge").Select((z, row) => row % 9 == 0 ? double.NaN : z % 2)));
        var complete = gappy.Rows(Enumerable.Range(0, 72).Where(row => row % 9 != 0));
        ModelSpecification small = new("rating ~ temp"), large = new("rating ~ temp + z");
        var expected = 2 * (Model.Fit(complete, large).LogLikelihood - Model.Fit(complete, small).LogLikelihood);

        Assert.Equal(expected, Model.Fit(gappy, large).TestTerms()[1].Statistic, 1e-9);
        Assert.Equal(expected, Model.Compare(gappy, small, large).LikelihoodRatio.Statistic, 1e-9);
        var chosen = Model.SelectStepwise(gappy, large, new StepwiseOptions { Criterion = Criterion.Bic }).Fit;
        Assert.Equal(("rating ~ temp", 64, NoticeCodes.RowsDropped),
            (chosen.Specification.Formula, chosen.Observations, chosen.Notices.Single().Code));
        Refuses("same responses", () => new NestedComparison(Model.Fit(gappy, small), Model.Fit(gappy, large)));
    }

    [Theory]
    [InlineData("rating ~ judge", "rating ~ factor(judge)", 7)]
    [InlineData("rating ~ temp + contact", "rating ~ factor(bottle)", 5)]
    [InlineData("rating ~ temp + offset(0.1 * judge)", "rating ~ temp + judge", 1)]
    public void Nesting_is_seen_through_other_codings(string smaller, string larger, int restrictions)
    {
        var comparison = Model.Compare(Wine, new ModelSpecification(larger), new ModelSpecification(smaller));

        Assert.Equal((smaller, restrictions), (comparison.Smaller.Specification.Formula, comparison.LikelihoodRatio.DegreesOfFreedom));
        Assert.True(double.IsNaN(comparison.Wald.Statistic));
    }

    [Theory]
    [InlineData("rating ~ judge", "link", "logit", "cannot express")]
    [InlineData("rating ~ temp + offset(judge)", "link", "logit", "cannot express")]
    [InlineData("rating ~ temp", "scale", "temp", "not nested")]
    [InlineData("rating ~ temp", "link", "probit", "links differ")]
    [InlineData("rating ~ temp + contact", "sign", "plus", "same model")]
    public void Models_that_are_not_nested_are_refused(string formula, string option, string value, string reason) => Refuses(reason, () =>
        Model.Compare(Wine, new ModelSpecification(formula).WithOption(option, value), new ModelSpecification("rating ~ temp + contact")));

    [Theory]
    [MemberData(nameof(Ratios))]
    public void An_aliased_term_has_no_test_and_is_selected_out(Ratio ratio)
    {
        var model = new ModelSpecification("rating ~ temp + same") { Ratio = ratio, NonParallel = "none" };
        var data = Wine.With(Column.Of("same", Enumerable.Repeat(3, 72)));
        var fit = Model.Fit(data, model);

        HypothesisTest[] tests = [fit.TestTerms()[1], fit.TestTerms(TestMethod.Wald)[1], fit.TestParallelism()[1]];
        Assert.All(tests, test => Assert.Equal((double.NaN, HypothesisTest.NothingToTest), (test.P, test.Note)));
        Assert.Equal("aliased", fit.ConfidenceIntervals(IntervalMethod.Profile)[^1].Note);
        Assert.Contains("constant", fit.AveragePartialEffects()[^1].Note, StringComparison.Ordinal);
        Assert.Equal("rating ~ temp", Model.SelectStepwise(data, model).Fit.Specification.Formula);
    }

    [Fact]
    public void Parallelism_says_why_it_cannot_answer()
    {
        var binary = RegressionModel.Fit(Repository.Data("vaso.csv"), "Y ~ Volume").TestParallelism().Single();
        var many = new Table(Column.Of("y", Enumerable.Range(0, 300)), Column.Of("x", Enumerable.Range(0, 300).Select(k => k * 37 % 11)));

        Assert.Contains("two levels", binary.Note, StringComparison.Ordinal);
        Assert.Contains("200 levels", RegressionModel.Fit(many, "y ~ x").TestParallelism().Single().Note, StringComparison.Ordinal);
    }

    [Fact]
    public void Parallelism_answers_under_separation_and_from_either_side()
    {
        var model = new ModelSpecification("rating ~ temp + contact");

        var (freeing, tying) =
            (Model.Fit(Wine, model).TestParallelism()[0], Model.Fit(Wine, model with { NonParallel = "temp" }).TestParallelism()[0]);

        // ordinal's nominal_test gives 3.1750 on 3 degrees of freedom.
        Assert.Equal(3.1750, freeing.Statistic, 5e-5);
        Assert.Equal(freeing, tying);
        Assert.Contains("separation", freeing.Note, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("logit")]
    [InlineData("probit")]
    [InlineData("cauchit")]
    public void A_separated_slope_has_a_one_sided_profile_interval(string link)
    {
        var data = new Table(Column.Of("y", [0, 1, 0, 1, 0, 1, 1, 1, 1, 1, 1]), Column.Of("x", [0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1]));
        var fit = Model.Fit(data, new ModelSpecification("y ~ x").WithOption("link", link));

        var interval = fit.ConfidenceIntervals(IntervalMethod.Profile)[1];

        var held = Model.Fit(data, fit.Specification with { Formula = $"y ~ offset({Text.Number(interval.Lower)} * x)" });
        Assert.Equal(3.841459, held.Deviance - fit.Deviance, 1e-4);
        Assert.Equal(double.PositiveInfinity, interval.Upper);
    }

    [Fact]
    public void A_mixed_profile_ends_where_the_test_rejects()
    {
        var fit = Model.Fit(Wine, new ModelSpecification("rating ~ bottle + (1 | judge)"));

        var end = fit.ConfidenceIntervals(IntervalMethod.Profile)[4].Upper;

        var held = Model.Fit(Wine, new ModelSpecification($"rating ~ offset({Text.Number(end)} * bottle) + (1 | judge)"));
        Assert.Equal(3.841459, held.Deviance - fit.Deviance, 1e-4);
    }

    [Fact]
    public void Selection_respects_marginality_and_what_is_kept()
    {
        // Only the product matters, so a search that ignored marginality would keep it alone.
        int[] counts = [30, 10, 10, 30, 10, 30, 30, 10];
        int[] Bit(int bit) => [.. Enumerable.Range(0, 8).Select(k => (2 * ((k >> bit) & 1)) - 1)];
        var data = new Table(Column.Of("y", Bit(0)), Column.Of("a", Bit(1)), Column.Of("b", Bit(2)), Column.Of("n", counts));
        string Chosen(StepwiseOptions options) =>
            Model.SelectStepwise(data, new ModelSpecification("y ~ a * b") { Weights = "n" }, options).Fit.Specification.Formula;

        Assert.Equal("y ~ a + b + a:b", Chosen(new StepwiseOptions()));
        Assert.Equal("y ~ 1", Chosen(new StepwiseOptions { Direction = StepDirection.Forward }));
        Assert.Equal("y ~ b", Chosen(new StepwiseOptions { Direction = StepDirection.Backward, From = "a + b", Keep = "b" }));
        Refuses("--keep names 'c'", () => Chosen(new StepwiseOptions { Keep = "c" }));
    }

    [Fact]
    public void The_ranking_holds_each_fit_in_order()
    {
        var model = new ModelSpecification("rating ~ contact + judge");

        var ranking = Model.Rank(Wine, model, links: [Link.Logit, Link.Cloglog], criterion: Criterion.Bic).Models;

        var expected = from ratio in Enum.GetValues<Ratio>()
                       from link in new[] { Link.Logit, Link.Cloglog }
                       select Model.Fit(Wine, model with { Ratio = ratio, Link = link }).Bic;
        Assert.Equal(expected.Order(), ranking.Select(row => row.Bic), Close(1e-9));
        Assert.Equal(ranking[^1].Bic - ranking[0].Bic, ranking[^1].Difference, 1e-5);
    }

    [Fact]
    public void What_has_no_meaning_says_so()
    {
        var fit = RegressionModel.Fit(Wine, "rating ~ temp + factor(bottle)");
        var choice = Model.Fit(
            Repository.Data("travel.csv"), new ModelSpecification("choice ~ gc") { Case = "indv", Alternative = "mode" });

        Refuses("probit link a slope is not", () => Model.Fit(Wine, fit.Specification with { Link = Link.Probit }).OddsRatios());
        Refuses("With scale terms", () => Model.Fit(Wine, new ModelSpecification("rating ~ temp") { Scale = "contact" }).OddsRatios());
        Refuses("random effects", () => Model.Fit(Wine, new ModelSpecification("rating ~ temp + (1 | judge)")).WithRobustErrors());
        Refuses("--intervals wald", () => fit.WithRobustErrors().ConfidenceIntervals(IntervalMethod.Profile));
        Refuses("--tests wald", () => fit.WithRobustErrors().TestTerms());
        Refuses("between 0 and 1", () => fit.ConfidenceIntervals(level: 95));
        Refuses("choice model", () => choice.TestParallelism());
        Refuses("changes within a case", () => choice.WithRobustErrors("mode"));
        Assert.Contains("too few clusters", Model.Fit(Wine, new ModelSpecification("rating ~ factor(judge)")).WithRobustErrors("contact")
            .TestTerms(TestMethod.Wald)[0].Note, StringComparison.Ordinal);
    }

    private static Func<double, double, bool> Close(double relative) => (a, b) => Math.Abs(a - b) <= relative * Math.Abs(a);

    private static void Refuses(string words, Func<object> action) =>
        Assert.Contains(words, Assert.Throws<InputException>(action).Message, StringComparison.Ordinal);
}
