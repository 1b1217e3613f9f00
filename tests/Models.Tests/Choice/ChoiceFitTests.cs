using static Cutpoint.Tests.Travel;

namespace Cutpoint.Tests;

public class ChoiceFitTests
{
    public static TheoryData<string> Models => ["logit", "probit", "student:3", "scaled", "unscaled"];

    [Theory, MemberData(nameof(Models))]
    public void Differing_choice_sets_give_what_R_gives(string name)
    {
        var fit = Fit(name);

        Assert.True(fit.Converged);
        Assert.Equal(Expected(name, "logLikelihood")[""], fit.LogLikelihood, 1e-6);
        Assert.Equal(Expected(name, "estimate").Keys, fit.Coefficients.Select(c => c.Name));
        Assert.All(fit.Coefficients, c => AssertNear(Expected(name, "estimate")[c.Name], c.Estimate, 1e-5));
        Assert.All(fit.Coefficients, c => AssertNear(Expected(name, "standardError")[c.Name], c.StandardError, 1e-4));
    }

    [Fact]
    public void Robust_errors_are_those_of_survival() =>
        Assert.All(Fit("logit").WithRobustErrors().Coefficients,
            c => AssertNear(Expected("logit", "robust")[c.Name], c.StandardError, 1e-6));

    [Theory, MemberData(nameof(Models))]
    public void A_saved_model_predicts_the_likelihood_of_its_data(string name)
    {
        var (data, model) = Named(name);
        var fit = ChoiceModel.Fit(data, model with { Weights = null });
        var prediction = Cutpoint.Model.FromJson(fit.ToPredictor().ToJson()).Predict(data);
        var chosen = data.Where(row => data.IsChosen(row))["mode"];

        Assert.Equal(210, prediction.RowCount);
        Assert.All(Enumerable.Range(0, 210), c => Assert.Equal(1, prediction.Probabilities(c).Sum(), 1e-12));
        Assert.Equal(fit.LogLikelihood, Enumerable.Range(0, 210).Sum(c =>
            Math.Log(prediction.Probabilities(c)[prediction.Levels.ToList().IndexOf(chosen.Label(c)!)])), 1e-8);
        Assert.Equal(0, prediction.Probabilities(1)[1]); // The second traveller has lost the bus.
    }

    // The identity E[-l''] = E[l' l'] and the delta method, both from differences of the predicted probabilities.
    [Theory, MemberData(nameof(Models))]
    public void Expected_information_and_intervals_follow_from_the_probabilities(string name)
    {
        var (data, model) = Named(name);
        var fit = ChoiceModel.Fit(data, model with { Weights = null, Information = Information.Expected });
        var (size, covariance, prediction) = (fit.Coefficients.Count, fit.Covariance(), fit.ToPredictor().Predict(data));
        double[] At(int moved, double by) => new ChoicePredictor(
                fit.Structure, new Estimates([.. fit.Coefficients.Select((c, k) => c.Estimate + (k == moved ? by : 0))], null), [])
            .Predict(data, null) is var there ? [.. Enumerable.Range(0, 210).SelectMany(there.Probabilities)] : [];
        var p = At(0, 0);
        double[][] slopes = [.. Enumerable.Range(0, size)
            .Select(k => At(k, 1e-7).Zip(At(k, -1e-7), (up, down) => (up - down) / 2e-7).ToArray())];
        double Variance(int cell) =>
            Enumerable.Range(0, size * size).Sum(k => slopes[k / size][cell] * covariance[k / size, k % size] * slopes[k % size][cell]);

        // The trace of V times the information is the number of parameters.
        Assert.Equal(size, Enumerable.Range(0, p.Length).Where(cell => p[cell] > 0).Sum(cell => Variance(cell) / p[cell]), 1e-5);
        Assert.Equal(
            Link.Logit.Quantile(p[0]) + (1.959963984540054 * Math.Sqrt(Variance(0)) / (p[0] * (1 - p[0]))),
            Link.Logit.Quantile(prediction.Upper(0)[0]), 1e-5);
    }

    [Theory]
    [InlineData("logit"), InlineData("cloglog"), InlineData("cauchit")]
    public void Without_alternative_specific_terms_it_is_the_reference_ratio(string link)
    {
        var wide = RegressionModel.Fit(
            Whole.Where(row => Whole.IsChosen(row)),
            new("mode ~ hinc + psize") { Ratio = Ratio.Reference, Reference = "car", Link = Link.Parse(link) });
        var fit = ChoiceModel.Fit(Whole, Model("hinc + psize") with { Link = Link.Parse(link) });

        Assert.Equal(wide.LogLikelihood, fit.LogLikelihood, 1e-8);
        Assert.All(wide.Coefficients, c => AssertNear(c.StandardError, fit.Coefficients[c.Name].StandardError, 1e-5));
    }

    [Fact]
    public void The_order_of_rows_the_units_and_under_the_logit_the_reference_change_nothing()
    {
        var shuffled = WithoutCar.Rows(Enumerable.Range(0, WithoutCar.RowCount).OrderBy(row => row * 7919 % 1009));
        var other = ChoiceModel.Fit(shuffled, Model("I(hinc * 1e-9 + 1)[air] + I(gc * 1e12) + ttme") with { Reference = "bus" });

        Assert.Equal(Fit("logit").LogLikelihood, other.LogLikelihood, 1e-5);
        Assert.Equal(Fit("logit").Coefficients["ttme"].Estimate, other.Coefficients["ttme"].Estimate, 1e-7);
    }

    [Fact]
    public void Many_cases_are_as_few_with_weights()
    {
        var many = Whole.Rows(Enumerable.Range(0, 12 * 840).Select(row => row % 840)).WithNumbers("indv", row => row / 4);
        var (repeated, weighted) = (ChoiceModel.Fit(many, Model()),
            ChoiceModel.Fit(Whole.WithNumbers("w", _ => 12), Model() with { Weights = "w" }));

        Assert.Equal((2520, 2520), (repeated.Observations, weighted.Observations));
        Assert.Equal(weighted.LogLikelihood, repeated.LogLikelihood, 1e-7);
        Assert.Equal(weighted.Coefficients["gc"].StandardError, repeated.Coefficients["gc"].StandardError, 1e-10);
    }

    [Fact]
    public void An_offset_at_the_estimate_leaves_the_maximum()
    {
        var fit = Fit("logit");
        var held = ChoiceModel.Fit(WithoutCar, Model($"hinc[air] + gc + offset({Text.Number(fit.Coefficients["ttme"].Estimate)} * ttme)"));

        Assert.Equal(fit.LogLikelihood, held.LogLikelihood, 1e-8);
    }

    // Both heights are from the likelihood written out in R 4.2.2 and maximised numerically.
    [Fact]
    public void The_higher_of_two_maxima_is_returned_with_a_notice()
    {
        var fit = ChoiceModel.Fit(Whole, Model("hinc + psize + gc + ttme") with { Link = Link.Student(0.496) });

        Assert.Equal(-145.2984, fit.LogLikelihood, 5e-5);
        Assert.Contains("-146.5990", Assert.Single(fit.Notices, notice => notice.Code == NoticeCodes.Multimodal).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void Profile_ends_lower_the_likelihood_by_the_chi_squared_point()
    {
        var fit = Fit("scaled");
        var end = fit.ConfidenceIntervals(IntervalMethod.Profile).Single(interval => interval.Name == "gc").Lower;
        var held = ChoiceModel.Fit(WithoutCar,
            fit.Specification with { Formula = $"choice ~ hinc[air] + ttme + offset({Text.Number(end)} * gc)" });

        Assert.Equal(3.841459, 2 * (fit.LogLikelihood - held.LogLikelihood), 1e-4);
    }

    [Fact]
    public void Nests_are_tested_against_the_logit_and_other_nests_are_not_nested()
    {
        var (logit, nested) = (Fit("logit"), Fit("scaled"));
        var test = new NestedComparison(logit, nested);
        var other = ChoiceModel.Fit(WithoutCar, Model().WithOption("nests", "public: bus, train, car"));

        Assert.Equal(2 * (Expected("scaled", "logLikelihood")[""] - Expected("logit", "logLikelihood")[""]),
            test.LikelihoodRatio.Statistic, 1e-5);
        Assert.True(double.IsNaN(test.Wald.Statistic)); // It would test lambda = 0.
        Assert.Contains(nested.Notices, notice => notice.Code == NoticeCodes.Dissimilarity);
        Assert.Throws<InputException>(() => new NestedComparison(other, nested));
    }

    [Fact]
    public void The_stored_sample_is_still_read()
    {
        var saved = Cutpoint.Model.Load(Path.Combine(Repository.Root, "tests", "Models.Tests", "Choice", "nested-v1.json"));
        var fresh = ChoiceModel.Fit(Whole, Model().WithOption("nests", "ground: train, bus, car")).ToPredictor();

        Assert.Equal(fresh.Predict(Whole).Lower(0), saved.Predict(Whole).Lower(0), (a, b) => Math.Abs(a - b) < 1e-7);
    }
}
