using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>Where the search for a maximum begins, in a design's parameters.</summary>
internal static class StartingValues
{
    /// <summary>No slopes, and thresholds that give the observed shares of the categories.</summary>
    public static double[] Null(Problem problem, Link link)
    {
        var design = problem.Design;
        double Mean(double[]? values) => values is null ? 0 : Lanes.Dot(values, design.Weights) / design.Observations;
        var x = new double[design.Size];
        var (offset, logScale) = (Mean(design.Offset), Mean(design.ScaleOffset));
        if (design.HasScaleIntercept)
        {
            // The offset is in the user's units, so its spread is the first guess at the scale.
            var spread = Math.Sqrt(Mean(Array.ConvertAll(design.Offset!, value => (value - offset) * (value - offset))));
            x[design.FirstScale] = spread > 0 ? Math.Log(spread) - logScale : 0;
            logScale += x[design.FirstScale];
        }
        var thresholds = Array.ConvertAll(
            problem.Structure.CreateKernel(1).Ratios(design.Totals), r => (link.Quantile(r) * Math.Exp(logScale)) - offset);
        design.Thresholds.Nearest(thresholds).CopyTo(x, 0);
        if (problem.Structure.Specification is { Ratio: Ratio.Cumulative, Thresholds: Thresholds.Common } && design.Cuts > 1)
        {
            FanOut(problem, thresholds, x);
        }
        return x;
    }

    /// <summary>The maximum of a thin sample of large data, which saves passes over all the rows. Null where that would not help.</summary>
    public static double[]? FromSample(Problem problem, Link link)
    {
        const int OneIn = 32;
        var design = problem.Design;
        // A sample could break a constraint at the other rows, or lead a heavy-tailed link to another maximum.
        if (design.Rows < OneIn * Math.Max(5_000, 500 * design.Size) || !link.IsLogConcave || problem.OrderingConstraint() is not null)
        {
            return null;
        }
        var sample = new Likelihood(design, problem.Structure.Specification.Ratio, link, oneIn: OneIn);
        return new Newton(sample) { MostIterations = 10 }.Maximise(Null(problem, link)) is { Settled: true } rough ? rough.Point : null;
    }

    /// <summary>
    /// The user's values, halved together for as long as that raises the likelihood. Far out in a link's tails the
    /// derivatives underflow and say nothing, whereas halving keeps the start's direction and the order of its thresholds.
    /// </summary>
    public static double[] Given(Problem problem, IReadOnlyDictionary<string, double> values, IObjective likelihood, Newton newton)
    {
        var map = problem.Map;
        var x = map.ToParameters(map.Replace(map.ToCoefficients(Null(problem, problem.Structure.Specification.Link)), values));
        var value = likelihood.Value(x);
        for (var halvings = 0; halvings < 1000; halvings++)
        {
            var half = Array.ConvertAll(x, parameter => parameter / 2);
            var there = likelihood.Value(half);
            if (double.IsFinite(value) && !(there > value))
            {
                break;
            }
            (x, value) = (half, there);
        }
        return newton.IsPossible(x)
            ? x
            : throw new InputException("At the starting values an observed category has no probability. "
                + "Give thresholds that increase at every row, or no starting values: none are needed.");
    }

    // With one threshold, only a non-parallel column that keeps its sign can hold cumulative curves apart.
    private static void FanOut(Problem problem, double[] thresholds, double[] x)
    {
        var design = problem.Design;
        for (var k = 0; k < design.NonParallel.Length; k++)
        {
            var values = design.NonParallel[k][..design.Rows];
            if (values.Min() >= 0 || values.Max() <= 0)
            {
                var mean = values.Average();
                for (var cut = 0; cut < design.Cuts; cut++)
                {
                    x[design.Slope(k, cut)] += (thresholds[cut] - thresholds.Average()) / mean;
                }
            }
        }
    }
}
