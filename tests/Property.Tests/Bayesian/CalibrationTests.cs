using Cutpoint.Bayesian;
using Cutpoint.Numerics;
using MathNet.Numerics.Distributions;

namespace Cutpoint.Tests.Bayesian;

/// <summary>
/// Simulation-based calibration (Talts and others 2018): draw a truth from the prior and data from it, and the truth's rank among the
/// posterior draws is uniform. The prior and the likelihood are written out again here, in the user's units.
/// </summary>
public class CalibrationTests
{
    private const int Rows = 60, Clusters = 6, Replicates = 300, Thinning = 4, Kept = 19, Bins = 5;
    private const double ThresholdSd = 1.5, SlopeSdMax = 1.5, VarianceShape = 2, VarianceRate = 2;

    // With about ten quantities in each of three tests, a right sampler fails one run in a few hundred.
    private const double Level = 1e-4;

    // The second column's range excludes zero, and it is constant within clusters.
    private static readonly double[][] X =
        [[.. Enumerable.Range(0, Rows).Select(row => row / Clusters % 2.0)],
            [.. Enumerable.Range(0, Rows).Select(row => 0.5 + (row % 3 * 0.5))]];

    [Theory]
    [InlineData("logit", false)]
    [InlineData("logit", true)]
    [InlineData("cloglog", false)]
    public void The_truth_has_a_uniform_rank(string link, bool clustered) =>
        Assert.All(PValues(Link.Parse(link), clustered, SlopeSdMax), quantity => Assert.True(quantity.P > Level, $"{quantity}"));

    [Fact]
    public void A_sampler_with_the_wrong_prior_is_caught() =>
        Assert.Contains(PValues(Link.Logit, clustered: false, SlopeSdMax / 3), quantity => quantity.P < Level);

    private static List<(string Name, double P)> PValues(Link link, bool clustered, double samplersSlopeSdMax)
    {
        var ranks = Threads.Map(Replicates, replicate =>
        {
            var random = new RandomStream(seed: 5, stream: replicate);
            var (table, truth) = Simulate(link, clustered, random);
            var posterior = BayesianModel.Sample(table, new("y ~ x0 + x1" + (clustered ? " + (1 | g)" : "")) { Link = link }, new()
            {
                Select = true,
                ThresholdSd = ThresholdSd,
                SlopeSdMax = samplersSlopeSdMax,
                VarianceShape = VarianceShape,
                VarianceRate = VarianceRate,
                Chains = 1,
                Training = 5,
                Warmup = 50,
                Draws = Thinning * Kept,
                Seed = replicate,
            });
            var draws = posterior.DrawTable();
            return truth.ToDictionary(quantity => quantity.Key, quantity =>
            {
                var all =
                    draws[quantity.Key] is TextColumn states ? states.Codes.Select(code => (double)code) : draws.Numbers(quantity.Key);
                double[] thinned = [.. all.Where((_, i) => i % Thinning == 0)];
                // Ties, as at an excluded slope's zero, are broken at random.
                return thinned.Count(v => v < quantity.Value) + random.Next(thinned.Count(v => v == quantity.Value) + 1);
            });
        });
        return [.. ranks[0].Keys.Select(name =>
        {
            const double Expected = (double)Replicates / Bins;
            var statistic = Enumerable.Range(0, Bins).Sum(bin =>
                Math.Pow(ranks.Count(rank => rank[name] * Bins / (Kept + 1) == bin) - Expected, 2) / Expected);
            return (name, 1 - ChiSquared.CDF(Bins - 1, statistic));
        })];
    }

    // Redrawing until every level occurs selects on the data alone, which leaves the posterior as it is.
    private static (Table, Dictionary<string, double>) Simulate(Link link, bool clustered, RandomStream random)
    {
        while (true)
        {
            var truth = new Dictionary<string, double>();
            double Slope() => random.Uniform(0, SlopeSdMax) * random.Normal();
            var (slopes, least) = (new double[2, 2], 0.0);
            for (var k = 0; k < 2; k++)
            {
                var state = truth[$"state(x{k})"] = random.Next(3);
                truth[$"x{k}@1"] = slopes[k, 0] = state == 0 ? 0 : Slope();
                truth[$"x{k}@2"] = slopes[k, 1] = state == 2 ? Slope() : slopes[k, 0];
                least += Math.Min(X[k].Min() * (slopes[k, 0] - slopes[k, 1]), X[k].Max() * (slopes[k, 0] - slopes[k, 1]));
            }
            var first = truth["1|2"] = ThresholdSd * random.Normal();
            var second = truth["2|3"] = -Normal.InvCDF(0, ThresholdSd, random.NextDouble() * Normal.CDF(0, ThresholdSd, least - first));
            var sd = clustered ? truth["sd(g)"] = Math.Sqrt(Gamma.Sample(random, VarianceShape, VarianceRate)) : 0;
            double[] intercepts = [.. Enumerable.Range(0, Clusters).Select(_ => sd * random.Normal())];
            if (clustered)
            {
                truth["intercept(g[0])"] = intercepts[0];
            }

            var (y, logLikelihood) = (new int[Rows], 0.0);
            for (var row = 0; row < Rows; row++)
            {
                double Below(double threshold, int cut) =>
                    Math.Exp(link.LogCdf(threshold - (slopes[0, cut] * X[0][row]) - (slopes[1,
                        cut] * X[1][row]) - intercepts[row % Clusters]));
                double[] cumulative = [0, Below(first, 0), Below(second, 1), 1];
                var u = random.NextDouble();
                y[row] = Array.FindIndex(cumulative, p => u < p);
                logLikelihood += Math.Log(cumulative[y[row]] - cumulative[y[row] - 1]);
            }
            truth["logLikelihood()"] = logLikelihood;
            if (y.Distinct().Count() == 3)
            {
                return (new Table(Column.Of("y", y), Column.Of("x0", X[0]), Column.Of("x1", X[1]),
                    Column.Of("g", y.Select((_, row) => row % Clusters))), truth);
            }
        }
    }
}
