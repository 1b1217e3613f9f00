using Cutpoint.Numerics;

namespace Cutpoint.Tests;

/// <summary>Data that trouble ordinal software, under every ratio. Each expected value follows from an equivalent plain data set.</summary>
public class AwkwardDataTests
{
    private static readonly Table Plain = Simulate(120, 4);

    public static TheoryData<Ratio> Ratios => [.. Enum.GetValues<Ratio>()];

    [Theory]
    [MemberData(nameof(Ratios))]
    public void Levels_sort_by_value_and_an_unused_one_is_noticed(Ratio ratio)
    {
        double[] codes = [-10, -2, 0.5, 100];
        var recoded = Plain.With(Column.Of("y", Plain.Numbers("y").Select(y => codes[(int)y])));

        var sorted = Fit(recoded, "y ~ x", ratio);
        var declared = RegressionModel.Fit(recoded, new("y ~ x") { Ratio = ratio, Levels = ["-10", "-2", "0", "0.50", "100", "101"] });

        Assert.Equal(["-10", "-2", "0.5", "100"], sorted.Levels);
        AssertSameMaximum(Fit(Plain, "y ~ x", ratio), sorted);
        AssertSameMaximum(sorted, declared);
        Assert.Equal(NoticeCodes.UnusedLevel, Assert.Single(declared.Notices).Code);
    }

    // With two levels every ratio is logistic regression, whose slope for a 2 x 2 table is the log odds ratio, with Woolf's error.
    [Theory]
    [MemberData(nameof(Ratios))]
    public void Two_levels_with_fractional_and_zero_weights_give_the_odds_ratio(Ratio ratio)
    {
        var table = new Table(
            Column.Of("y", ["no", "yes", "no", "yes", "maybe"]), Column.Of("x", [0, 0, 1, 1, 9]), Column.Of("w", [2.5, 0.5, 1.25, 4, 0]));

        var slope = RegressionModel.Fit(table, new("y ~ x") { Ratio = ratio, Weights = "w", Sign = Sign.Minus }).Coefficients[1];

        Assert.Equal(Math.Log(2.5 * 4 / (0.5 * 1.25)), slope.Estimate, 1e-9);
        Assert.Equal(Math.Sqrt((1 / 2.5) + (1 / 0.5) + (1 / 1.25) + (1 / 4.0)), slope.StandardError, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void Powers_of_a_year_fit_as_well_as_centred_ones(Ratio ratio)
    {
        var years = Plain.With(Column.Of("year", Plain.Numbers("x").Select(x => 2000 + Math.Round(5 * x))));

        var raw = Fit(years, "y ~ year + I(year^2) + I(year^3)", ratio);
        var centred = Fit(years, "y ~ I(year - 2000) + I((year - 2000)^2) + I((year - 2000)^3)", ratio);

        Assert.Empty(raw.Notices);
        AssertSameMaximum(centred, raw);
        Assert.Equal(centred.Coefficients[^1].Z, raw.Coefficients[^1].Z, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void Extreme_units_change_nothing(Ratio ratio)
    {
        AssertSameMaximum(Fit(Plain, "y ~ x + z", ratio), Fit(Plain, "y ~ I(x * 1e140) + I(z * 1e-140)", ratio));
        var plain = Fit(Plain, "y ~ x", ratio);
        foreach (var weight in (double[])[1e-12, 1e12])
        {
            var weighted = Plain.With(Column.Of("w", Enumerable.Repeat(weight, Plain.RowCount)));
            var fit = RegressionModel.Fit(weighted, new("y ~ x") { Ratio = ratio, Weights = "w" });
            Assert.True(fit.Converged);
            Assert.Equal(plain.Coefficients[^1].Estimate, fit.Coefficients[^1].Estimate, 1e-8);
            Assert.Equal(plain.Coefficients[^1].StandardError, fit.Coefficients[^1].StandardError * Math.Sqrt(weight), 1e-7);
        }
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void Aliased_columns_and_empty_cells_have_no_estimate(Ratio ratio)
    {
        var data = Plain
            .With(Column.Of("a", Enumerable.Range(0, Plain.RowCount).Select(row => row % 3 == 0 ? "p" : "q")))
            .With(Column.Of("b", Enumerable.Range(0, Plain.RowCount).Select(row => row % 3 == 2 ? "v" : "u")));

        var fit = Fit(data, "y ~ x + I(3 * x - 1) + a * b", ratio);

        AssertSameMaximum(Fit(data, "y ~ x + a + b", ratio), fit);
        Assert.Equal(NoticeCodes.Aliased, Assert.Single(fit.Notices).Code);
        Assert.All(fit.Coefficients, c => Assert.Equal(c.Name.Contains('*') || c.Name.Contains(':'), double.IsNaN(c.Estimate)));
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void Rows_with_gaps_are_dropped_and_counted(Ratio ratio)
    {
        var gappy = Plain.With(Column.Of("x", Plain.Numbers("x").Select((x, row) => row < 7 ? double.NaN : x)));

        var fit = Fit(gappy, "y ~ x", ratio);

        AssertSameMaximum(Fit(Plain.Rows(Enumerable.Range(7, 113)), "y ~ x", ratio), fit);
        Assert.Contains("7 rows", Assert.Single(fit.Notices).Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void More_columns_than_rows_separate_completely(Ratio ratio)
    {
        var random = new RandomStream(5);
        var columns = Enumerable.Range(0, 30).Select(k => Column.Of($"x{k}", Enumerable.Range(0, 12).Select(_ => random.Normal())));

        var fit = Fit(new Table([Column.Of("y", Enumerable.Range(0, 12).Select(row => row % 3)), .. columns]), "y ~ .", ratio);

        Assert.Equal(FitStatus.Separated, fit.Convergence.Status);
        Assert.Equal([NoticeCodes.Aliased, NoticeCodes.Separation], fit.Notices.Select(notice => notice.Code));
        Assert.Equal(0, fit.LogLikelihood, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void A_group_that_is_always_at_the_top_is_named_under_every_link(Ratio ratio)
    {
        var data = Plain.With(Column.Of("g", Plain.Numbers("y").Select((y, row) => y == 3 && row % 2 == 0 ? "top" : "rest")));
        foreach (var link in (string[])["logit", "probit", "cloglog", "loglog", "cauchit", "laplace", "student:3"])
        {
            var fit = RegressionModel.Fit(data, new("y ~ x + g") { Ratio = ratio, Link = Link.Parse(link) });

            Assert.Equal(FitStatus.Separated, fit.Convergence.Status);
            Assert.Contains("g[top]", fit.Notices.Single(n => n.Code == NoticeCodes.Separation).Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Curves_that_would_cross_are_held_apart_and_noticed()
    {
        // The middle category vanishes as x grows, so unconstrained curves would cross before the last x.
        var data = new Table(
            Column.Of("x", [0, 0, 0, 1, 1, 1, 2, 2, 3, 3]),
            Column.Of("y", [1, 2, 3, 1, 2, 3, 1, 3, 1, 3]),
            Column.Of("w", [5, 20, 5, 12, 6, 12, 15, 15, 15, 15]));

        var fit = RegressionModel.Fit(data, new("y ~ x") { Weights = "w", NonParallel = "all" });

        Assert.True(fit.Converged);
        Assert.Equal(NoticeCodes.OrderingConstraint, Assert.Single(fit.Notices).Code);
        Assert.All(fit.Probabilities(data).SelectMany(row => row), p => Assert.InRange(p, 0, 1));
        Assert.Equal(0, fit.Probabilities(data)[^1][1], 1e-8);
    }

    // The response is the latent variable itself, so the slope is 1 and the thresholds are the response's values.
    [Fact]
    public void A_response_with_a_hundred_thousand_levels_recovers_the_latent_model()
    {
        var data = Simulate(100_000, levels: 0);

        var fit = RegressionModel.Fit(data, "y ~ x + z");

        Assert.True(fit.Converged);
        Assert.Equal(100_001, fit.ParameterCount);
        Assert.Equal(1, fit.Coefficients["x"].Estimate, 4 * fit.Coefficients["x"].StandardError);
        Assert.Equal(
            data.Numbers("y").Order().ElementAt(75_000), fit.Coefficients[75_000].Estimate, 4 * fit.Coefficients[75_000].StandardError);
    }

    private static Table Simulate(int rows, int levels)
    {
        var random = new RandomStream(11);
        double[] x = [.. Enumerable.Range(0, rows).Select(_ => random.Normal())];
        var latent = x.Select(value => value + Link.Logit.Quantile(random.NextDouble()));
        var y = levels == 0 ? latent : latent.Select(value => Math.Clamp(Math.Floor(value) + (levels / 2), 0, levels - 1));
        return new Table(Column.Of("y", y), Column.Of("x", x), Column.Of("z", x.Select(_ => random.Normal())));
    }

    private static RegressionFit Fit(Table data, string formula, Ratio ratio) => RegressionModel.Fit(data, new(formula) { Ratio = ratio });

    private static void AssertSameMaximum(RegressionFit expected, RegressionFit actual)
    {
        Assert.True(actual.Converged, actual.Summary());
        Assert.Equal(expected.ParameterCount, actual.ParameterCount);
        Assert.Equal(expected.LogLikelihood, actual.LogLikelihood, 1e-6);
    }
}
