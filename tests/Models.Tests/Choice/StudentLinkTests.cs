using Cutpoint.Numerics;

namespace Cutpoint.Tests;

public class StudentLinkTests
{
    private static readonly Table Vaso = Repository.Data("vaso.csv");
    private static readonly ModelSpecification VasoModel = new("Y ~ log(Volume) + log(Rate)");

    [Theory]
    [InlineData(0.01), InlineData(0.25), InlineData(0.496), InlineData(1), InlineData(2.5), InlineData(8), InlineData(10), InlineData(17)]
    public void The_vector_form_is_the_scalar_one(double nu)
    {
        var link = Link.Student(nu);
        double[] sizes = [0, 1e-200, Math.Sqrt(nu), 1e50, 1e100, double.PositiveInfinity,
            .. Enumerable.Range(-300, 700).Select(k => Math.Exp(k / 50.0))];
        foreach (var points in (double[][])[[.. sizes, .. sizes.Select(size => -size)], [1, 1e101, -1e300]])
        {
            var values = new LinkValues(points.Length);
            link.Evaluate([.. points, .. new double[Lanes.Padding]], points.Length, values);
            foreach (var (i, eta) in points.Index())
            {
                static void Near(double log, double actual) => Assert.Equal(Math.Exp(log), actual, (1e-12 * Math.Exp(log)) + 1e-290);
                var finite = double.IsFinite(eta);
                Near(finite ? link.LogCdf(eta) : Math.Min(eta, 0), values.Cdf[i]);
                Near(finite ? link.LogSurvival(eta) : Math.Min(-eta, 0), values.Survival[i]);
                Near(finite ? link.LogDensity(eta) : double.NegativeInfinity, values.Density[i]);
                Assert.Equal(Math.Abs(eta) < 1e100 ? link.LogDensityDerivatives(eta).Second : 0, values.Bend[i], 1e-12 / nu);
            }
        }
    }

    [Fact]
    public void The_profile_gives_the_estimate_and_interval_that_R_gives()
    {
        var fit = RegressionModel.Fit(Repository.Data("soup.csv"), new("SURENESS ~ PROD + GENDER") { Link = Link.Parse("student") });
        var (estimate, expected) = (fit.LinkEstimate!, Travel.Expected("soup", "profile"));

        Assert.Equal(expected["logLikelihood"], fit.LogLikelihood, 1e-5);
        Assert.Equal([expected["lower"], expected["nu"], expected["upper"]], [estimate.Lower, estimate.DegreesOfFreedom, estimate.Upper],
            (a, b) => Math.Abs(a - b) < 0.002);
        Assert.Equal((8, Link.Student(estimate.DegreesOfFreedom)), (fit.ParameterCount, fit.Specification.Link));
        Assert.All(fit.TestTerms(), test => Assert.Equal(1, test.DegreesOfFreedom));
    }

    // The algorithm again, from separate fits.
    [Fact]
    public void Auto_follows_Algorithm_1_down_each_branch()
    {
        var chosen = new HashSet<Type>();
        for (var seed = 0; seed < 16; seed++)
        {
            var random = new RandomStream(seed);
            double[] x = [.. Enumerable.Range(0, 150).Select(_ => random.Normal())];
            var truth = Link.Student(seed % 2 == 0 ? 0.6 : 5);
            var data = new Table(Column.Of("x", x),
                Column.Of("y", x.Select(value => Math.Log(random.NextDouble()) < truth.LogCdf(3 * value) ? 1 : 0)));
            RegressionFit Fit(Link link) => RegressionModel.Fit(data, new("y ~ x") { Link = link });
            var (auto, eight) = (Fit(Link.Auto), Fit(Link.Student(8)).LogLikelihood);
            chosen.Add(auto.Specification.Link.GetType());

            if (eight > Fit(Link.Student(1)).LogLikelihood)
            {
                Assert.Equal(Fit(Link.Probit).LogLikelihood > eight ? Link.Probit : Link.Logit, auto.Specification.Link);
                continue;
            }
            Assert.InRange(auto.LinkEstimate!.DegreesOfFreedom, 0.25, 1);
            Assert.All([0.25, 0.4, 0.6, 0.8, 1], nu => Assert.True(auto.LogLikelihood > Fit(Link.Student(nu)).LogLikelihood - 1e-6));
        }
        Assert.Equal(3, chosen.Count);
    }

    [Fact]
    public void An_estimate_at_the_limit_and_several_maxima_are_noticed() => Assert.Equal(
        [NoticeCodes.Multimodal, NoticeCodes.Boundary],
        RegressionModel.Fit(Vaso, VasoModel with { Link = Link.EstimatedStudent }).Notices.Select(notice => notice.Code));

    // Two outliers keep these data from being separated, so a maximum exists; under Student(0.25) its slope is near 1e5.
    [Fact]
    public void A_very_steep_maximum_is_still_a_maximum()
    {
        double[] x = [.. Enumerable.Range(0, 100).Select(k => (k - 49.5) / 25), 2, 2.5];
        var data = new Table(Column.Of("x", x), Column.Of("y", x.Select((value, row) => value > 0 && row < 100 ? 1 : 0)));
        var fit = RegressionModel.Fit(data, new("y ~ x") { Link = Link.Student(0.25) });

        Assert.True(fit.Converged);
        Assert.All([0.5, 2], factor => Assert.True(
            fit.LogLikelihoodAt(fit.Coefficients.ToDictionary(c => c.Name, c => factor * c.Estimate)) < fit.LogLikelihood - 0.01));
    }

    [Fact]
    public void One_start_can_miss_the_highest_maximum()
    {
        var model = Travel.Model("hinc + psize + gc + ttme") with { Link = Link.Student(0.3) };
        var one = ChoiceModel.Fit(Travel.Whole, model.WithOption("starts", "1"));

        Assert.Empty(one.Notices);
        Assert.True(one.LogLikelihood < ChoiceModel.Fit(Travel.Whole, model).LogLikelihood - 0.01);
    }

    [Theory]
    [InlineData("Y ~ 1", "student", "student:8"), InlineData("Y ~ z", "student", "student:8"), InlineData("Y ~ z", "auto", "logit")]
    public void Saturated_or_separated_data_say_nothing_of_the_link(string formula, string request, string used)
    {
        var fit = RegressionModel.Fit(Vaso.WithNumbers("z", row => Vaso.Numbers("Y")[row]), new(formula) { Link = Link.Parse(request) });

        Assert.Equal((used, NoticeCodes.LinkNotEstimated), (fit.Specification.Link.Name, fit.Notices[^1].Code));
    }

    [Fact]
    public void A_family_that_cannot_estimate_a_link_says_so() => Assert.Contains("estimates the link", Assert.Throws<InputException>(() =>
        Model.Fit(Repository.Data("wine.csv"), new("rating ~ temp + (1 | judge)") { Link = Link.Auto })).Message, StringComparison.Ordinal);

    // The definition: the rate at which the estimates move as an observation gains weight.
    [Theory]
    [InlineData("logit"), InlineData("student:0.6")]
    public void Influence_is_the_derivative_of_the_estimates_in_a_weight(string link)
    {
        var model = VasoModel with { Link = Link.Parse(link) };
        var fit = RegressionModel.Fit(Vaso, model);
        var heavier = RegressionModel.Fit(Vaso.WithNumbers("w", row => row == 3 ? 1 + 1e-6 : 1), model with { Weights = "w" });

        Assert.All(fit.Coefficients, c =>
        {
            var rate = (heavier.Coefficients[c.Name].Estimate - c.Estimate) / 1e-6;
            Travel.AssertNear(rate, fit.Influence().Numbers(c.Name)[3], 1e-3);
            Travel.AssertNear(rate, fit.Influence(Vaso.Rows([3])).Numbers(c.Name)[0], 1e-3);
        });
    }

    [Fact]
    public void A_case_has_its_influence_on_each_of_its_rows()
    {
        var fit = ChoiceModel.Fit(Travel.Whole, Travel.Model());
        var heavier = ChoiceModel.Fit(Travel.Whole.WithNumbers("w", row => row < 4 ? 1 + 1e-4 : 1), Travel.Model() with { Weights = "w" });
        var influence = fit.Influence().Numbers("gc");

        Assert.Equal(840, influence.Count(double.IsFinite));
        Travel.AssertNear((heavier.Coefficients["gc"].Estimate - fit.Coefficients["gc"].Estimate) / 1e-4, influence[3], 1e-3);
    }
}
