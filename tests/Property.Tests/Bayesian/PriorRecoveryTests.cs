using Cutpoint.Bayesian;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Cutpoint.Tests.Bayesian;

/// <summary>
/// With the likelihood off, the sampler must return the prior. Every expected value is derived from the prior's definition.
/// </summary>
public class PriorRecoveryTests
{
    // The range of "far" excludes zero, so removing its slopes can break the ordering.
    private static readonly Table Rows = new(
        Column.Of("y", [1, 2, 3, 4, 1, 2, 3, 4, 1, 2, 3, 4]),
        Column.Of("a", [0, 1, 0, 1, 1, 0, 0, 1, 1, 1, 0, 0]),
        Column.Of("far", [2.0, 3, 4, 2, 3, 4, 3, 3, 2, 4, 2, 4]),
        Column.Of("f", ["p", "q", "r", "r", "p", "q", "p", "q", "r", "q", "p", "r"]));

    private static readonly BayesianOptions Off = new()
    {
        PriorOnly = true,
        AllowsPriorMove = false,
        Select = true,
        ThresholdSd = 2,
        SlopeSdMax = 1.5,
        Draws = 4000,
    };

    // Counting models: a term of d columns has 2^d states when present. With a * far there are 1 + 2 + 2 + 4 + 8 = 17.
    [Theory]
    [InlineData("y ~ a", 0, 1 / 3.0)]
    [InlineData("y ~ far", 0, 1 / 3.0)]
    [InlineData("y ~ f", 1, 1 / 5.0)]
    [InlineData("y ~ a * far", 0, 3 / 17.0)]
    [InlineData("y ~ a * far", 2, 9 / 17.0)]
    [InlineData("y ~ a + (1 | f)", 0, 1 / 3.0)]
    public void Every_permitted_model_is_equally_probable(string formula, int column, double excluded) =>
        AssertStates(BayesianModel.Sample(Rows, new(formula), Off).Structures[column], excluded, (1 - excluded) / 2);

    [Fact]
    public void So_it_is_under_the_default_and_the_fixed_priors()
    {
        AssertStates(BayesianModel.Sample(Rows, new("y ~ far"), Off with { ThresholdSd = null, SlopeSdMax = null }).Structures[0], 1 / 3.0,
            1 / 3.0);
        AssertStates(BayesianModel.Sample(Rows, new("y ~ far"), Off with { SlopeSdMax = null, SlopeSd = 0.7 }).Structures[0], 1 / 3.0,
            1 / 3.0);
    }

    [Fact]
    public void So_it_is_under_the_authors_wide_prior_which_needs_the_move_from_the_prior()
    {
        var wide = Off with { AllowsPriorMove = true, ThresholdSd = 1, SlopeSdMax = 20, Draws = 1500 };
        var structures = BayesianModel.Sample(Rows, new("y ~ a * far"), wide).Structures;
        AssertStates(structures[1], 3 / 17.0, 7 / 17.0);
        AssertStates(structures[2], 9 / 17.0, 4 / 17.0);
    }

    [Fact]
    public void A_term_of_fixed_structure_is_in_half_the_time()
    {
        var structures = BayesianModel.Sample(Rows, new("y ~ a + f") { NonParallel = "f" }, Off).Structures;
        AssertStates(structures[0], 0.5, 0.5);
        AssertStates(structures[1], 0.5, 0);
    }

    [Fact]
    public void Factors_enter_whole_and_interactions_need_their_margins()
    {
        var models = BayesianModel.Sample(Rows, new("y ~ a * f"), Off with { Draws = 1000 }).BestModels(1000);
        Assert.Equal(1 + 2 + 4 + 8 + 32, models.Count);
        Assert.All(models.Select(model => model.States.Select(state => state != ColumnState.Excluded).ToArray()), present =>
            Assert.True(present[1] == present[2] && present[3] == present[4] && (!present[3] || (present[0] && present[1]))));
    }

    // A narrow prior on the thresholds puts them far in its tail, where only the move from the prior mixes well enough to test.
    [Theory]
    [InlineData(false, 4)]
    [InlineData(true, 1)]
    public void Each_parameter_has_its_prior_and_no_draw_breaks_the_ordering(bool priorMove, double s)
    {
        var ranges = new Dictionary<string, (double, double)> { ["far"] = (1, 5) };
        var options = Off with { Select = false, Ranges = ranges, AllowsPriorMove = priorMove, ThresholdSd = s };
        var posterior = BayesianModel.Sample(Rows, new("y ~ far + (1 | f)"), options);
        double[][] Combine(string a, string b, Func<double, double, double> function) =>
            [.. posterior.Draws(a).Zip(posterior.Draws(b), (x, y) => x.Zip(y, function).ToArray())];

        AssertUniform(ChainDiagnostics.Map(posterior.Draws("1|2"), theta => Normal.CDF(0, s, theta)));
        AssertUniform(ChainDiagnostics.Map(posterior.Draws("sigma(far@2)"), sigma => sigma / 1.5));
        AssertUniform(Combine("far@2", "sigma(far@2)", (slope, sigma) => Normal.CDF(0, sigma, slope)));
        AssertUniform(ChainDiagnostics.Map(posterior.Draws("sd(f)"), sd => Gamma.CDF(0.5, 0.08, sd * sd)));
        AssertUniform(Combine("intercept(f[q])", "sd(f)", (intercept, sd) => Normal.CDF(0, sd, intercept)));

        // Above its bound theta_2 - C_2, the third threshold is a truncated normal. A draw below the bound would give a share above 1.
        var least = Combine("far@2", "far@3", (a, b) => Math.Min(1 * (a - b), 5 * (a - b)));
        var (second, third) = (posterior.Draws("2|3"), posterior.Draws("3|4"));
        AssertUniform([.. third.Select((chain, c) => chain.Select((theta, i) =>
            Math.Exp(Link.Probit.LogSurvival(theta / s) - Link.Probit.LogSurvival((second[c][i] - least[c][i]) / s))).ToArray())]);
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(0.3)]
    [InlineData(2.99)]
    [InlineData(3.01)]
    [InlineData(25)]
    public void A_slope_has_the_density_of_its_mixture_over_sigma(double slope)
    {
        // Over t = log sigma, by Simpson's rule.
        var integral = MathNet.Numerics.Integration.SimpsonRule.IntegrateComposite(
            t => Math.Exp(t) * Normal.PDF(0, Math.Exp(t), slope) / 1.5, Math.Log(Math.Min(slope / 40, 1)), Math.Log(1.5), 20_000);
        Assert.Equal(Math.Log(integral), new SlopePrior(1.5, HasHyperprior: true).LogDensity(slope), 1e-8);
    }

    private static void AssertStates(StructureProbabilities found, double excluded, double proportional)
    {
        Assert.InRange(found.MonteCarloError, 0, 0.012);
        Assert.Equal(excluded, found.Excluded, 4 * found.MonteCarloError);
        Assert.Equal(proportional, found.Proportional, 4 * found.MonteCarloError);
    }

    private static void AssertUniform(double[][] chains)
    {
        Assert.All(chains, chain => Assert.True(chain.Min() >= 0 && chain.Max() <= 1));
        foreach (var point in Generate.LinearSpaced(5, 0.1, 0.9))
        {
            var share = Marginal.Diagnose("", ChainDiagnostics.Map(chains, value => value < point ? 1 : 0));
            Assert.InRange(share.MonteCarloError, 0, 0.015);
            Assert.Equal(point, share.Mean, 4 * share.MonteCarloError);
        }
    }
}
