using CsCheck;
using Cutpoint.Numerics;

namespace Cutpoint.Tests;

/// <summary>A generated data set: y on a number x, a factor f and a scale covariate z, with an offset o and whole weights w.</summary>
internal sealed record OrdinalSample(int Seed, int Rows, int Levels)
{
    public static readonly string[] LinkNames = ["logit", "probit", "cloglog", "loglog", "cauchit", "laplace", "student:2.5", "nct:5,0.5"];

    public static TheoryData<string> Links => [.. LinkNames];

    public static TheoryData<Ratio, string> RatiosAndLinks => Pairs(Enum.GetValues<Ratio>());

    public static TheoryData<Ratio, string> Pairs(params Ratio[] ratios)
    {
        var pairs = new TheoryData<Ratio, string>();
        foreach (var ratio in ratios)
        {
            Array.ForEach(LinkNames, link => pairs.Add(ratio, link));
        }
        return pairs;
    }

    public string[] Labels => [.. Enumerable.Range(1, Levels).Select(level => Text.Number(level))];

    /// <summary>
    /// Checks a property on a few generated samples, the same ones in every run. A failure names the seed that shrinks it.
    /// </summary>
    public static void Check(Action<OrdinalSample> property, int samples = 3)
    {
        var generator = Gen.Select(Gen.Int[0, 1_000_000], Gen.Int[150, 330], Gen.Int[3, 5], (s, n, j) => new OrdinalSample(s, n, j));
        for (var stream = 1u; stream <= samples; stream++)
        {
            // CsCheck takes a seed for its first case only, so each case is its own run.
            generator.Sample(property, seed: new PCG(stream, 20221).ToString(), iter: 1, threads: 1);
        }
    }

    public static ModelSpecification Model(Ratio ratio, string link) => new("y ~ x + f") { Ratio = ratio, Link = Link.Parse(link) };

    public static RegressionFit Fit(Table data, ModelSpecification model)
    {
        var fit = RegressionModel.Fit(data, model);
        Assert.True(fit.Converged, fit.Summary());
        return fit;
    }

    public static void AssertSameEstimates(FittedModel expected, FittedModel actual)
    {
        Assert.Equal(expected.LogLikelihood, actual.LogLikelihood, 1e-8);
        foreach (var coefficient in expected.Coefficients)
        {
            Assert.Equal(coefficient.Estimate, actual.Coefficients[coefficient.Name].Estimate, 1e-6);
            Assert.Equal(coefficient.StandardError, actual.Coefficients[coefficient.Name].StandardError, 1e-5);
        }
    }

    public Table Table()
    {
        var random = new RandomStream(Seed);
        double[] Draw(Func<double> draw) => [.. Enumerable.Range(0, Rows).Select(_ => draw())];
        var (x, z) = (Draw(() => random.Uniform(-2, 2)), Draw(() => random.Uniform(-1, 1)));
        var y = x.Select((value, row) =>
        {
            var latent = (0.6 * value) + (0.4 * (row % 2)) + Link.Logit.Quantile(random.NextDouble());
            return 1 + Enumerable.Range(1, Levels - 1).Count(cut => latent > 1.2 * Link.Logit.Quantile((double)cut / Levels));
        });
        return new Table(
            Column.Of("y", y),
            Column.Of("x", x),
            Column.Of("z", z),
            Column.Of("f", x.Select((_, row) => row % 2 == 0 ? "a" : "b")),
            Column.Of("o", Draw(() => random.Uniform(-0.3, 0.3))),
            Column.Of("w", Draw(() => random.Next(4))));
    }
}
