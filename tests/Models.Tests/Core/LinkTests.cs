namespace Cutpoint.Tests;

/// <summary>One contract for every link. The reference values were computed with 60 digits; see reference/data/SOURCES.md.</summary>
public class LinkTests
{
    private static readonly Table Reference = Repository.Data("links.csv");

    public static TheoryData<string> Names =>
        [.. Enumerable.Range(0, Reference.RowCount).Select(row => Reference["link"].Label(row)!).Distinct()];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_logarithms_have_twelve_digits_in_both_tails(string name)
    {
        var (link, tolerance) = (Link.Parse(name), name.StartsWith("nct", StringComparison.Ordinal) ? 1e-9 : 1e-12);
        foreach (var row in Enumerable.Range(0, Reference.RowCount).Where(row => Reference["link"].Label(row) == name))
        {
            var eta = Reference.Numbers("eta")[row];
            foreach (var (column, actual) in new[]
                { ("log_cdf", link.LogCdf(eta)), ("log_survival", link.LogSurvival(eta)), ("log_density", link.LogDensity(eta)) })
            {
                var expected = Reference.Numbers(column)[row];
                Assert.True(Math.Abs(actual - expected) <= tolerance * Math.Abs(expected), $"{column} at {eta}: {actual}, not {expected}");
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_quantile_inverts_the_distribution(string name)
    {
        var link = Link.Parse(name);
        foreach (var p in (double[])[1e-12, 0.01, 0.3, 0.5, 0.8, 0.999])
        {
            Assert.Equal(Math.Log(p), link.LogCdf(link.Quantile(p)), 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_vector_form_matches_the_scalar_logarithms(string name)
    {
        var link = Link.Parse(name);
        double[] eta = [.. Enumerable.Range(0, 240).Select(k => Math.Sinh((k - 119.5) / 20))];
        var block = new LinkValues(eta.Length);

        link.Evaluate([.. eta, .. new double[8]], eta.Length, block);

        static void AssertNear(double expected, double actual, double floor) =>
            Assert.Equal(expected, actual, (1e-11 * Math.Abs(expected)) + floor);
        foreach (var (i, at) in eta.Index())
        {
            AssertNear(Math.Exp(link.LogCdf(at)), block.Cdf[i], LinkValues.Smallest);
            AssertNear(Math.Exp(link.LogSurvival(at)), block.Survival[i], LinkValues.Smallest);
            AssertNear(Math.Exp(link.LogDensity(at)), block.Density[i], LinkValues.Smallest);
            if (block.Density[i] > LinkValues.Smallest)
            {
                AssertNear(link.LogDensityDerivatives(at).First, block.Slope[i], 1e-14);
                AssertNear(link.LogDensityDerivatives(at).Second, block.Bend[i], 1e-14);
            }
        }
    }

    // Between the middle and the far tail a difference of F near one is still positive, but has lost its digits.
    [Theory]
    [MemberData(nameof(Names))]
    public void A_middle_category_keeps_its_digits_across_both_tails(string name)
    {
        var link = Link.Parse(name);
        double[] lower = [.. Enumerable.Range(-60, 121).Select(k => k / 2.0)], upper = [.. lower.Select(eta => eta + 1)];
        var kernel = RatioKernel.Create(Ratio.Cumulative, link, categories: 3, capacity: 128);

        kernel.Load(category: 1, [lower, upper], 0, lower.Length);
        kernel.Evaluate(lower.Length, Derivatives.None);

        foreach (var (i, expected) in lower.Zip(upper, link.LogInterval).Index())
        {
            Assert.Equal(expected, kernel.LogProbability[i], 1e-9 * Math.Abs(expected));
        }
    }

    // F(-40) = exp(-804.608442013754) by the reference values' arithmetic, and F(-41) is 1e18 times smaller.
    [Fact]
    public void An_interval_keeps_its_digits_in_either_far_tail()
    {
        Assert.Equal(-804.608442013754, Link.Probit.LogInterval(-41, -40), 1e-9);
        Assert.Equal(-804.608442013754, Link.Probit.LogInterval(40, 41), 1e-9);
    }

    // A logistic distribution of half the width halves every coefficient and changes nothing else.
    [Theory]
    [InlineData(Ratio.Cumulative)]
    [InlineData(Ratio.Sequential)]
    [InlineData(Ratio.Adjacent)]
    [InlineData(Ratio.Reference)]
    public void A_link_written_with_the_public_surface_works_with_every_ratio(Ratio ratio)
    {
        var (data, model) = (Repository.Data("dreams.csv"), new ModelSpecification("Level ~ Age") { Ratio = ratio, Weights = "count" });
        model = model with { Levels = ["Not.severe", "Severe.1", "Severe.2", "Very.severe"] };

        var logit = RegressionModel.Fit(data, model);
        var narrow = RegressionModel.Fit(data, model with { Link = new NarrowLogistic() });

        Assert.Equal(logit.LogLikelihood, narrow.LogLikelihood, 1e-9);
        Assert.Equal(logit.Coefficients[^1].Estimate / 2, narrow.Coefficients[^1].Estimate, 1e-8);
        Assert.Equal(logit.Coefficients[^1].Z, narrow.Coefficients[^1].Z, 1e-6);
    }

    [Theory]
    [InlineData("probbit", "Did you mean 'probit'")]
    [InlineData("student:0", "degrees of freedom")]
    [InlineData("nct:5", "nct:NU,MU")]
    public void A_wrong_name_says_what_to_write(string name, string advice) =>
        Assert.Contains(advice, Assert.Throws<InputException>(() => Link.Parse(name)).Message, StringComparison.Ordinal);

    private sealed class NarrowLogistic : Link
    {
        public override string Name => "narrow";

        public override double LogCdf(double eta) => Logit.LogCdf(2 * eta);

        public override double LogSurvival(double eta) => Logit.LogSurvival(2 * eta);

        public override double LogDensity(double eta) => Math.Log(2) + Logit.LogDensity(2 * eta);

        public override (double First, double Second) LogDensityDerivatives(double eta) =>
            (2 * Logit.LogDensityDerivatives(2 * eta).First, 4 * Logit.LogDensityDerivatives(2 * eta).Second);
    }
}
