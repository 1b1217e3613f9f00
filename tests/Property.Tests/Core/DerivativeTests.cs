using Cutpoint.Numerics;
using static Cutpoint.Tests.OrdinalSample;

namespace Cutpoint.Tests;

/// <summary>Every analytic derivative against central differences of the one below it.</summary>
public class DerivativeTests
{
    private const double Step = 1e-6;

    public static TheoryData<Ratio, string> Models => RatiosAndLinks;

    [Theory]
    [MemberData(nameof(Models))]
    public void The_gradient_and_information_match_differences(Ratio ratio, string link) => Check(sample =>
    {
        var thresholds = (Thresholds)(sample.Seed % 3);
        var model = Model(ratio, link) with { Formula = "y ~ x + f + offset(o)", NonParallel = "f", Scale = "1 + z", Weights = "w" };
        var problem = Problem.Prepare(sample.Table(), model with { Thresholds = thresholds });
        var (likelihood, random) = (problem.CreateLikelihood(), new RandomStream(sample.Seed));
        var x = Array.ConvertAll(StartingValues.Null(problem, Link.Parse(link)), value => value + random.Uniform(-0.01, 0.01));
        var here = likelihood.Evaluate(x);

        Assert.Equal(likelihood.Value(x), here.Value);
        for (var i = 0; i < x.Length; i++)
        {
            Evaluation Moved(double by) => likelihood.Evaluate([.. x.Select((value, k) => k == i ? value + by : value)]);
            var (up, down) = (Moved(Step), Moved(-Step));
            AssertNear((up.Value - down.Value) / (2 * Step), here.Gradient[i]);
            for (var j = 0; j <= i; j++)
            {
                AssertNear((down.Gradient[j] - up.Gradient[j]) / (2 * Step), here.Information[i, j]);
            }
        }
    });

    // The identity E[-l''] = E[l' l'], with each row's score from differences of its fitted probabilities.
    [Theory]
    [MemberData(nameof(Models))]
    public void The_expected_information_is_the_variance_of_the_score(Ratio ratio, string link) => Check(sample =>
    {
        var data = sample.Table();
        var fit = Fit(data, Model(ratio, link) with { NonParallel = "f", Scale = "z", Information = Information.Expected });
        double[] Probabilities(int moved, double by) => [.. fit.Structure
            .Probabilities(fit.Structure.Predictors(data, [.. fit.Estimates.Select((value, k) => k == moved ? value + by : value)]))
            .SelectMany(level => level)];
        var p = Probabilities(0, 0);
        double[][] slopes = [.. fit.Estimates.Select((_, k) =>
            Probabilities(k, 1e-5).Zip(Probabilities(k, -1e-5), (up, down) => (up - down) / 2e-5).ToArray())];

        var covariance = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build
            .Dense(slopes.Length, slopes.Length, (i, j) => p.Select((value, cell) => slopes[i][cell] * slopes[j][cell] / value).Sum())
            .Inverse();

        foreach (var (k, coefficient) in fit.Coefficients.Index())
        {
            AssertNear(Math.Sqrt(covariance[k, k]), coefficient.StandardError);
        }
    }, samples: 1);

    // Random effects shift all of a row's predictors together. The far centres reach the kernels' logarithmic route.
    [Theory]
    [MemberData(nameof(Models))]
    public void The_derivatives_along_a_shift_match_differences(Ratio ratio, string link)
    {
        double[] centres = link switch
        {
            "logit" or "laplace" => [-0.37, 1.9, -700.1, 700.1],
            "probit" => [-0.37, 1.9, -40.1, 40.1],
            "cloglog" or "loglog" => [-0.37, 1.9, -7.1, 7.1],
            _ => [-0.37, 1.9, -30.1, 30.1],
        };
        foreach (var (centre, category) in centres.SelectMany(centre => Enumerable.Range(0, 4).Select(category => (centre, category))))
        {
            var kernel = RatioKernel.Create(ratio, Link.Parse(link), categories: 4, capacity: 3);
            Array.Fill(kernel.Category, category);
            for (var slot = 0; slot < kernel.Slots; slot++)
            {
                var cut = kernel.Cut(slot, category);
                var eta = cut < 0 ? double.NegativeInfinity : cut > 2 ? double.PositiveInfinity : centre + (0.7 * (cut - 1));
                (kernel.Eta[slot][0], kernel.Eta[slot][1], kernel.Eta[slot][2]) = (eta, eta + 1e-5, eta - 1e-5);
            }
            kernel.Evaluate(3, Derivatives.ShiftTwice);
            static double Difference(double[] values) => (values[1] - values[2]) / 2e-5;

            AssertNear(Difference(kernel.LogProbability), kernel.Score.Sum(score => score[0]));
            for (var slot = 0; slot < kernel.Slots; slot++)
            {
                AssertNear(Difference(kernel.Score[slot]), kernel.ScoreSlope[slot][0]);
                AssertNear(Difference(kernel.ScoreSlope[slot]), kernel.ScoreBend[slot][0]);
            }
        }
    }

    private static void AssertNear(double difference, double analytic)
    {
        Assert.True(double.IsFinite(analytic));
        Assert.Equal(difference, analytic, 1e-4 * Math.Max(1, Math.Abs(difference)));
    }
}
