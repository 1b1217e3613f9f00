using static Cutpoint.Tests.Travel;

namespace Cutpoint.Tests;

public class ChoiceDataTests
{
    [Fact]
    public void A_missing_value_removes_its_whole_case_also_from_the_models_that_test_terms()
    {
        var fit = ChoiceModel.Fit(Whole.WithNumbers("gc", row => row == 1 ? double.NaN : Whole.Numbers("gc")[row]), Model());
        var rest = ChoiceModel.Fit(Whole.Where(row => row >= 4), Model());

        Assert.Equal((209, rest.LogLikelihood), (fit.Observations, fit.LogLikelihood));
        Assert.Contains("The other rows of 1 case go with them", Assert.Single(fit.Notices).Message, StringComparison.Ordinal);
        Assert.Equal(rest.TestTerms()[1].Statistic, fit.TestTerms()[1].Statistic, 1e-8);
    }

    [Fact]
    public void An_alternative_that_nobody_takes_is_left_out_and_never_predicted()
    {
        var noBus = Whole.Where(row => !Whole.IsChosen((row / 4 * 4) + 2));
        var fit = ChoiceModel.Fit(noBus, Model());

        Assert.Equal(["air", "car", "train"], fit.Alternatives);
        Assert.Equal(NoticeCodes.UnusedLevel, Assert.Single(fit.Notices).Code);
        Assert.Equal(1, fit.ToPredictor().Predict(noBus).Probabilities(0).Sum(), 1e-12);
    }

    [Fact]
    public void Brackets_factors_and_aliased_columns_are_named()
    {
        var data = Whole.With(Column.Of("party", Whole.Numbers("psize").Select(size => size > 1 ? "group" : "alone")));
        var fit = ChoiceModel.Fit(data, Model("0 + party[air, bus] + gc[car] + ttme + I(2 * ttme)"));

        Assert.Equal(["party[group]@air", "party[group]@bus", "gc@car", "ttme", "I(2 * ttme)"], fit.Coefficients.Select(c => c.Name));
        Assert.Equal((4, NoticeCodes.Aliased), (fit.ParameterCount, Assert.Single(fit.Notices).Code));
    }

    [Theory]
    [InlineData("link", "logit"), InlineData("link", "student:2"), InlineData("link", "auto"),
        InlineData("nests", "ground: bus, car, train")]
    public void Separation_is_proved_and_named(string option, string value)
    {
        var data = Whole.WithNumbers("ticket", row => row < 40 && Whole.IsChosen(row) && Whole["mode"].Label(row) != "car" ? 1 : 0);
        var fit = ChoiceModel.Fit(data, Model("gc + ticket").WithOption(option, value));

        Assert.Equal(FitStatus.Separated, fit.Convergence.Status);
        Assert.StartsWith("Quasi-complete separation by 'ticket':", fit.Notices[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Nests_that_the_data_cannot_identify_do_not_converge() =>
        Assert.Equal(FitStatus.NotConverged,
            ChoiceModel.Fit(Whole, Model("1").WithOption("nests", "ground: bus, car, train")).Convergence.Status);

    [Theory]
    [InlineData("reference", "cart", "Did you mean 'car'?")]
    [InlineData("case", "psize", "lists 'air' a second time")]
    [InlineData("case", "mode", "name the same column")]
    [InlineData("weights", "gc", "The case '1' of 'indv' has different weights")]
    [InlineData("ratio", "adjacent", "has the reference ratio")]
    [InlineData("nests", "bus, train", "is not a nest")]
    [InlineData("nests", "a: bus, train; b: bus, car", "'bus' is named twice")]
    [InlineData("nests", "a: air, bus, car, train", "holds every alternative")]
    [InlineData("nests", "a: air", "No nest holds two")]
    [InlineData("nesting", "unscaled", "applies only with --nests")]
    public void A_bad_option_is_named(string option, string value, string message) =>
        AssertRefused(message, () => ChoiceModel.Fit(Whole, Model().WithOption(option, value)));

    [Fact]
    public void Bad_data_are_named()
    {
        AssertRefused("The case '1' of 'indv' has 0 chosen rows", () => ChoiceModel.Fit(Whole.Where(row => row != 3), Model()));
        AssertRefused("must read yes, true or 1", () => ChoiceModel.Fit(Whole, Model() with { Formula = "psize ~ gc" }));
        AssertRefused("No case of 'indv' has two alternatives", () => ChoiceModel.Fit(Whole.Where(row => Whole.IsChosen(row)), Model()));
        AssertRefused("lacks the reference 'car'", () => ChoiceModel.Fit(WithoutCar, Model() with { Link = Link.Probit }));
        AssertRefused("names 'boat'", () => ChoiceModel.Fit(Whole, Model("hinc[boat]")));
        AssertRefused("describe a choice model", () => RegressionModel.Fit(Whole, Model("gc") with { Reference = null }));
    }

    [Fact]
    public void New_cases_may_have_gaps_or_one_alternative_but_no_new_one()
    {
        var predictor = ChoiceModel.Fit(Whole, Model()).ToPredictor();
        var cases = Whole.Rows([0, 1, 2, 3, 4]);
        var prediction = predictor.Predict(cases.WithNumbers("gc", row => row == 1 ? double.NaN : 50));

        Assert.Equal((null, "air"), (prediction.Likeliest(0), prediction.Likeliest(1)));
        AssertRefused("'boat' at", () => predictor.Predict(cases.With(Column.Of("mode", ["air", "boat", "bus", "car", "air"]))));
    }

    private static void AssertRefused(string message, Func<object> work) =>
        Assert.Contains(message, Assert.Throws<InputException>(work).Message, StringComparison.Ordinal);
}
