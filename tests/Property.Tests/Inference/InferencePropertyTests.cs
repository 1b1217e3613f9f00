using MathNet.Numerics.LinearAlgebra;

namespace Cutpoint.Tests;

/// <summary>For every ratio and link, inference against its definition: refits, and finite differences of the probabilities.</summary>
public class InferencePropertyTests
{
    private const double Z = 1.959963984540054;
    private static readonly Table Data = new OrdinalSample(7, 160, 3).Table();

    // The non-central t costs as much as all other links together, and no inference treats it apart, so one ratio has it.
    public static IEnumerable<object[]> RatiosAndLinks =>
        ((IEnumerable<object[]>)OrdinalSample.RatiosAndLinks).Where(pair => pair is [Ratio.Cumulative, _] or [_, not "nct:5,0.5"]);

    public static TheoryData<string> Links => OrdinalSample.Links;

    [Theory]
    [MemberData(nameof(RatiosAndLinks))]
    public void A_profile_interval_ends_where_the_test_rejects(Ratio ratio, string link)
    {
        var fit = OrdinalSample.Fit(Data, OrdinalSample.Model(ratio, link) with { NonParallel = "none" });
        var (surface, index) = (fit.Source.Surface!(default), fit.Coefficients.IndexOf("x"));
        var profile = new Profile(surface, surface.Forms[index]!.Value, fit.Coefficients[index].StandardError);

        foreach (var side in (int[])[-1, 1])
        {
            var end = profile.End(side, Z).End;
            var held = RegressionModel.Fit(Data, fit.Specification with { Formula = $"y ~ f + offset({Text.Number(end)} * x)" });
            Assert.Equal(Z * Z, held.Deviance - fit.Deviance, 1e-5);
            Assert.Equal(side, Math.Sign(end - fit.Estimates[index]));
        }
    }

    [Fact]
    public void A_profile_follows_the_ordering_constraint()
    {
        var model = new ModelSpecification("y ~ x + z") { NonParallel = "x" };
        var constrained = Enumerable.Range(0, 12).Select(seed => RegressionModel.Fit(new OrdinalSample(seed, 30, 5).Table(), model))
            .Where(fit => fit.Converged && fit.Maxima[0].Active.Count > 0).ToList();

        Assert.NotEmpty(constrained);
        foreach (var fit in constrained)
        {
            var intervals = fit.ConfidenceIntervals(IntervalMethod.Profile);
            var held = RegressionModel.Fit(fit.Data, model with { Formula = $"y ~ x + offset({Text.Number(intervals[^1].Upper)} * z)" });
            Assert.Equal(Z * Z, held.Deviance - fit.Deviance, 1e-5);
            Assert.All(intervals, interval => Assert.InRange(interval.Estimate, interval.Lower, interval.Upper));
        }
    }

    [Theory]
    [MemberData(nameof(RatiosAndLinks))]
    public void The_delta_method_agrees_with_finite_differences(Ratio ratio, string link)
    {
        var fit = OrdinalSample.Fit(Data, OrdinalSample.Model(ratio, link) with
        {
            Formula = "y ~ x + I(x^2) + f + offset(o)",
            NonParallel = "f",
            Scale = "z",
            Weights = "w",
            Reference = ratio == Ratio.Reference ? "2" : null,
        });
        var (covariance, weights, y) = (Matrix<double>.Build.DenseOfArray(fit.Covariance()), Data.Numbers("w"), Data.Numbers("y"));
        double[][] Probabilities(Table table, double[] at) => fit.Structure.Probabilities(fit.Structure.Predictors(table, at));
        Matrix<double> Jacobian(Func<double[], IEnumerable<double>> values) =>
            Matrix<double>.Build.DenseOfColumns(fit.Estimates.Select((_, k) =>
        {
            double[] Moved(double step) => [.. fit.Estimates.Select((value, j) => j == k ? value + step : value)];
            return values(Moved(1e-5)).Zip(values(Moved(-1e-5)), (up, down) => (up - down) / 2e-5).ToArray();
        }));
        double[] Errors(Matrix<double> jacobian) => [.. (jacobian * covariance * jacobian.Transpose()).Diagonal().Select(Math.Sqrt)];

        var prediction = Model.FromJson(fit.ToPredictor().ToJson()).Predict(Data.Rows([1]));
        double[] LogOdds(IEnumerable<double> p) => [.. p.Select(value => Math.Log(value / (1 - value)))];
        Close(
            Errors(Jacobian(at => LogOdds(Probabilities(Data.Rows([1]), at).Select(level => level[0])))),
            LogOdds(prediction.Upper(0)).Zip(LogOdds(prediction.Lower(0)), (upper, lower) => (upper - lower) / (2 * Z)));

        var scores = Jacobian(at => Probabilities(Data, at) is var p ? y.Select((level, row) => Math.Log(p[(int)level - 1][row])) : []);
        Close(
            (covariance * scores.Transpose() * Matrix<double>.Build.DenseOfDiagonalArray([.. weights]) * scores * covariance).Diagonal()
                .Select(Math.Sqrt),
            fit.WithRobustErrors().Coefficients.Select(c => c.StandardError));

        Table Shifted(string name, double step) => Data.With(Column.Of(name, Data.Numbers(name).Select(x => x + step)));
        Table All(string level) => Data.With(Column.Of("f", y.Select(_ => level)));
        var effects = fit.AveragePartialEffects();
        foreach (var (name, above, below, width) in new[]
        {
            ("x", Shifted("x", 1e-4), Shifted("x", -1e-4), 2e-4), ("z", Shifted("z", 1e-4), Shifted("z", -1e-4), 2e-4),
                ("f[b]", All("b"), All("a"), 1),
        })
        {
            IEnumerable<double> Mean(double[] at) => Probabilities(above, at).Zip(
                Probabilities(below, at), (a, b) => weights.Select((w, row) => w * (a[row] - b[row])).Sum() / (width * weights.Sum()));
            Close(Mean(fit.Estimates), effects.Where(e => e.Name == name).Select(e => e.Estimate));
            // Laplace's density has a corner, at which second differences depend on the step.
            Close(Errors(Jacobian(Mean)), effects.Where(e => e.Name == name).Select(e => e.StandardError), link == "laplace" ? 1e-2 : 1e-4);
        }
    }

    [Theory]
    [MemberData(nameof(Links))]
    public void Normalised_coefficients_put_the_median_and_the_quantile_where_the_logit_has_them(string link)
    {
        var fit = OrdinalSample.Fit(Data, OrdinalSample.Model(Ratio.Cumulative, link) with { Formula = "y ~ x", Sign = Sign.Plus });

        var normalised = fit.Normalise(0.9).Coefficients;

        // At the x where the normalised predictor of the first cut is logit(p), the fit's own ratio must be p.
        foreach (var p in (double[])[0.5, 0.9])
        {
            var x = (Math.Log(p / (1 - p)) - normalised[0].Estimate) / normalised["x"].Estimate;
            Assert.Equal(p, Math.Exp(fit.Specification.Link.LogCdf(fit.Estimates[0] + (x * fit.Coefficients["x"].Estimate))), 1e-9);
        }
    }

    private static void Close(IEnumerable<double> expected, IEnumerable<double> actual, double relative = 1e-4) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= (relative * Math.Abs(a)) + 1e-9);
}
