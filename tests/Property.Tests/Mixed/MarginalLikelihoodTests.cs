using Cutpoint.Mixed;
using Cutpoint.Numerics;

namespace Cutpoint.Tests;

/// <summary>The integrated likelihood and its analytic gradient, away from the maximum.</summary>
public class MarginalLikelihoodTests
{
    private static readonly Table Small = GroupedSample.Draw(300, 25, 20), Sparse = GroupedSample.Draw(500, 150, 120);

    public static TheoryData<string> RatiosAndLinks => [..
        from ratio in (string[])["cumulative", "sequential", "adjacent", "reference"]
        from link in (string[])["logit", "probit", "cloglog", "loglog", "cauchit", "laplace", "student:3", "nct:4,0.5"]
        select $"y ~ x + (1 + x | a) + (1 | b); scale=z; ratio={ratio}; link={link}"];

    [Theory]
    [MemberData(nameof(RatiosAndLinks))]
    [InlineData("y ~ x + z + (1 | a) + (1 + z | b) + (1 + x | c); nonparallel=z; weights=w")]
    [InlineData("y ~ x + offset(z) + (1 | a/c); thresholds=equidistant; scale=1 + x; sign=plus")]
    [InlineData("y ~ factor(c) + (1 | a) + (0 + x | a); thresholds=symmetric")]
    [InlineData("y ~ x + (1 | a); quadrature=5; scale=z; weights=w; link=probit")]
    [InlineData("y ~ x + (1 + x | a); quadrature=2; ratio=adjacent")]
    [InlineData("y ~ x + (1 + x + z | a); quadrature=3; nonparallel=all; ratio=sequential")]
    public void TheGradientMatchesFiniteDifferences(string model) => CheckGradient(Prepare(Small, model), rough: false);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheGradientMatchesOnASparseCrossingAndForTheRoughLikelihood(bool rough)
    {
        var problem = Prepare(Sparse, "y ~ x + (1 + x | a) + (1 + z | b) + (1 | c)");
        Assert.False(problem.Crossing.IsDense);
        Assert.True(Prepare(Small, "y ~ x + (1 + x | a) + (1 | b)").Crossing.IsDense);
        CheckGradient(problem, rough);
    }

    [Theory]
    [InlineData("y ~ x + (1 | a); scale=z")]
    [InlineData("y ~ x + (1 + x | a); link=cloglog")]
    public void LaplaceIsQuadratureWithOneNode(string model)
    {
        var problem = Prepare(Small, model);
        var quadrature =
            new MarginalLikelihood(problem.Layout, problem.Crossing, new FixedPart(problem.Fixed, problem.Cells), 1, true, default);
        Assert.Equal(Evaluate(problem.CreateLikelihood(), Point(problem)), Evaluate(quadrature, Point(problem)), (a, b) =>
            Math.Abs(a - b) < 1e-8);
    }

    [Theory]
    [InlineData("y ~ x + (1 + x | a) + (1 | b); scale=z; ratio=adjacent")]
    [InlineData("y ~ x + (1 | a); quadrature=7; weights=w")]
    public void ZeroVarianceIsTheFixedModel(string model)
    {
        var problem = Prepare(Small, model);
        var (point, size) = (Point(problem), problem.Fixed.Design.Size);
        point.AsSpan(size).Clear();
        var without = problem.Fixed.CreateLikelihood().Evaluate(point[..size]);
        double[] expected = [without.Value, .. without.Gradient, .. point[size..]];
        Assert.Equal(expected, Evaluate(problem.CreateLikelihood(), point), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void NeitherThreadsNorKeepingTheRowsChangeADigit()
    {
        var problem = Prepare(GroupedSample.Draw(20_000, 900, 300), "y ~ x + (1 | a) + (1 | b); scale=z");
        Assert.True(problem.Layout.Parts > 2);
        var recomputing =
            new MarginalLikelihood(problem.Layout, problem.Crossing, new FixedPart(problem.Fixed, problem.Cells), null, false, default);
        Threads.Limit = 3;
        var expected = Evaluate(problem.CreateLikelihood(), Point(problem));
        Threads.Limit = 1;
        Assert.Equal(expected, Evaluate(recomputing, Point(problem)));
    }

    private static MixedProblem Prepare(Table data, string model)
    {
        var specification = GroupedSample.Specify(model);
        return new MixedProblem(data, specification, specification.ParseFormula(data));
    }

    private static double[] Point(MixedProblem problem)
    {
        var random = new RandomStream(2);
        var start = StartingValues.Null(problem.Fixed, problem.Fixed.Structure.Specification.Link);
        return [.. Enumerable.Range(0, problem.ParameterCount).Select(k =>
            (k < start.Length ? start[k] : 0.25) + (0.05 * random.Normal()))];
    }

    /// <summary>The value, then the gradient.</summary>
    private static double[] Evaluate(MarginalLikelihood likelihood, double[] point)
    {
        var gradient = new double[point.Length];
        var value = likelihood.Evaluate(point, gradient);
        Assert.True(double.IsFinite(value));
        return [value, .. gradient];
    }

    private static void CheckGradient(MixedProblem problem, bool rough)
    {
        const double Step = 1e-6;
        var (likelihood, point) = (problem.CreateLikelihood(), Point(problem));
        likelihood.Rough = rough;
        var gradient = Evaluate(likelihood, point)[1..];
        for (var k = 0; k < point.Length; k++)
        {
            double At(double step) => Evaluate(likelihood, [.. point.Select((x, i) => i == k ? x + step : x)])[0];
            Assert.Equal((At(Step) - At(-Step)) / (2 * Step), gradient[k], 1e-4);
        }
    }
}
