using Cutpoint.Numerics;
using Cutpoint.Series;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Cutpoint.Tests;

/// <summary>The O(N) objective, its derivatives and the LCV score against the paper's dense formulas and finite differences.</summary>
public class SeriesObjectiveTests
{
    public static IEnumerable<object[]> Models =>
        from kind in Enum.GetValues<SeriesProbabilities>()
        from correlation in Enum.GetValues<SeriesCorrelation>()
        select new object[] { kind, correlation };

    [Theory, MemberData(nameof(Models))]
    public void The_objective_is_the_dense_normal_density(SeriesProbabilities kind, SeriesCorrelation correlation)
    {
        var (series, model) = (DenseSeries.Simulate(301, patients: 7), DenseSeries.Model(kind, correlation) with { Ridge = 1 });
        var fit = SeriesModel.Fit(series.Table, model);

        Assert.True(fit.Converged);
        Assert.Equal(correlation == SeriesCorrelation.Independent, fit.Autocorrelation == 0);
        Assert.Equal(series.LogLikelihood(model, DenseSeries.Estimates(fit)), fit.LogLikelihood, 1e-8);
        var expected = DenseSeries.Probabilities(kind, DenseSeries.Estimates(fit), series.X[300]);
        Assert.Equal(expected[2], fit.Fitted().Numbers("P(=3)")[300], 1e-12);
        Assert.Equal(expected[2..].Sum(), fit.Fitted().Numbers("P(>=3)")[300], 1e-12);
    }

    [Theory, MemberData(nameof(Models))]
    public void Derivatives_match_finite_differences_across_blocks(SeriesProbabilities kind, SeriesCorrelation correlation)
    {
        var model = DenseSeries.Model(kind, correlation) with { Formula = "y ~ x + offset(x^2)" };
        var data = new SeriesData(DenseSeries.Simulate(531, patients: 5).Table, model);
        var design = new SeriesProblem(data, data.Written(data.Table)).Design;
        var (likelihood, random) = (new SeriesLikelihood(design, data.Lags), new RandomStream(3));
        var x = Array.ConvertAll(SeriesStart.Of(design, data.Lags, likelihood), start => start + random.Uniform(0, 0.2));
        x[^1] *= kind == SeriesProbabilities.Ordinal && correlation == SeriesCorrelation.Ar1 ? -1 : 1;

        var exact = likelihood.Evaluate(x);
        for (var p = 0; p < x.Length; p++)
        {
            var (above, below) = (likelihood.Evaluate(Moved(x, p, 1e-5)), likelihood.Evaluate(Moved(x, p, -1e-5)));
            Assert.Equal((above.Value - below.Value) / 2e-5, exact.Gradient[p], 1e-5);
            for (var q = 0; q < x.Length; q++)
            {
                Assert.Equal((below.Gradient[q] - above.Gradient[q]) / 2e-5, exact.Information[p, q], 1e-4);
            }
        }
    }

    [Fact]
    public void A_series_that_is_split_between_threads_has_the_same_curvature()
    {
        var data = new SeriesData(DenseSeries.Simulate(17_000).Table, DenseSeries.Model());
        var likelihood = new SeriesLikelihood(new SeriesProblem(data, data.Written(data.Table)).Design, data.Lags);
        double[] x = [0.6, 0.3, 0.1, 0.1, 0.5];
        var slope = (likelihood.Evaluate(Moved(x, 0, -1e-5)).Gradient[0] - likelihood.Evaluate(Moved(x, 0, 1e-5)).Gradient[0]) / 2e-5;

        // One row's share is about 1.
        Assert.Equal(slope, likelihood.Evaluate(x).Information[0, 0], 1e-3);
    }

    [Theory, InlineData(0.5), InlineData(-0.5)]
    public void Estimates_and_standard_errors_are_those_of_the_dense_maximum(double correlation)
    {
        var (series, model) = (DenseSeries.Simulate(90, correlation: correlation), DenseSeries.Model());
        var fit = SeriesModel.Fit(series.Table, model);
        var theta = DenseSeries.Estimates(fit);
        double Slope(double[] at, int p) =>
            (series.LogLikelihood(model, Moved(at, p, 1e-4)) - series.LogLikelihood(model, Moved(at, p, -1e-4))) / 2e-4;
        var covariance =
            Matrix<double>.Build.Dense(5, 5, (p, q) => (Slope(Moved(theta, q, -1e-4), p) - Slope(Moved(theta, q, 1e-4), p)) / 2e-4)
            .Inverse();

        Assert.Equal(Math.Sign(correlation), Math.Sign(fit.Autocorrelation));
        Assert.All(Enumerable.Range(0, 5), p => Assert.Equal(0, Slope(theta, p), 1e-4));
        Assert.All(Enumerable.Range(0, 4), p => Assert.Equal(Math.Sqrt(covariance[p, p]), fit.Coefficients[p].StandardError, 1e-5));
        Assert.Equal(Math.Sqrt(covariance[4, 4]), fit.AutocorrelationStandardError, 1e-5);
        Assert.Equal(covariance[0, 2], fit.Covariance(0, 2), 1e-6);
    }

    [Theory, InlineData(SeriesCorrelation.Ar1), InlineData(SeriesCorrelation.Exchangeable), InlineData(SeriesCorrelation.Independent)]
    public void The_score_is_the_product_of_section_2_4(SeriesCorrelation correlation)
    {
        var series = DenseSeries.Simulate(86, patients: 9);
        var model = DenseSeries.Model(correlation: correlation) with { Levels = ["0", "1", "3", "4", "10"] };
        var fit = SeriesModel.Fit(series.Table, model with { Folds = 4 });
        var fold = fit.Fitted().Numbers("fold");

        var product = 1.0;
        for (var f = 1; f <= 4; f++)
        {
            var deleted = DenseSeries.Estimates(SeriesModel.Fit(series.Where(row => fold[row] != f).Table, model));
            var conditional = series.Where(row => fold[row] <= f).LogLikelihood(model, deleted)
                - series.Where(row => fold[row] < f).LogLikelihood(model, deleted);
            product *= Math.Exp(conditional / 86);
        }
        Assert.Equal(product, fit.CrossValidationScore, 1e-8);
    }

    [Theory, InlineData(-20), InlineData(-1), InlineData(0.7), InlineData(2), InlineData(5)]
    public void The_censored_tail_keeps_its_digits(double logRate) =>
        Assert.Equal(1, SeriesSimulation.CensoredPoisson(logRate, 9)[8] / GammaTail(8, Math.Exp(logRate)), 1e-11);

    // P(Poisson >= k), summed in logarithms.
    private static double GammaTail(int k, double rate) =>
        Enumerable.Range(k, 500).Sum(u => Math.Exp((u * Math.Log(rate)) - rate - SpecialFunctions.FactorialLn(u)));

    private static double[] Moved(double[] x, int p, double by) => [.. x.Select((value, at) => at == p ? value + by : value)];
}
