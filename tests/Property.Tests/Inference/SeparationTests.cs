using Cutpoint.Numerics;

namespace Cutpoint.Tests;

/// <summary>The proof of separation against the conditions of Albert and Anderson (1984), which for one column compare ranges.</summary>
public class SeparationTests
{
    public static IEnumerable<object[]> RatiosAndLinks => InferencePropertyTests.RatiosAndLinks;

    public static IEnumerable<object[]> Ordinal => RatiosAndLinks.Where(pair => pair[0] is not Ratio.Reference);

    [Theory]
    [MemberData(nameof(Ordinal))]
    public void Parallel_models_separate_exactly_when_the_levels_do_not_overlap(Ratio ratio, string link)
    {
        // Each level takes the ends of a range. The gap to the next range is 1, 0 or -1.
        foreach (var (first, second) in ((int, int)[])[(1, 1), (0, 1), (0, 0), (-1, 1)])
        {
            var data = Ranges((0, 2), (2 + first, 4 + first), (4 + first + second, 7 + first + second));
            var least = Math.Min(first, second);

            var fit = RegressionModel.Fit(data, OrdinalSample.Model(ratio, link) with { Formula = "y ~ x" });

            Assert.Equal(least > 0 ? "Complete" : least == 0 ? "Quasi-complete" : null, Kind(fit));
        }
    }

    [Fact]
    public void The_multinomial_logit_separates_exactly_when_a_point_parts_the_levels()
    {
        var random = new RandomStream(3);
        var seen = new HashSet<string?>();
        for (var sample = 0; sample < 150; sample++)
        {
            (int Low, int High)[] ranges =
                [.. Enumerable.Range(0, 3).Select(_ => random.Next(9)).Select(low => (low, low + 1 + random.Next(3))).Order()];
            int[] gaps = [ranges[1].Low - ranges[0].High, ranges[2].Low - Math.Max(ranges[0].High, ranges[1].High)];
            random.Shuffle(ranges);

            var fit = RegressionModel.Fit(Ranges(ranges), new ModelSpecification("y ~ x") { Ratio = Ratio.Reference });

            var expected = gaps.Min() > 0 ? "Complete" : gaps.Max() >= 0 ? "Quasi-complete" : null;
            Assert.Equal(expected, Kind(fit));
            seen.Add(expected);
        }
        Assert.Equal(3, seen.Count);
    }

    [Theory]
    [MemberData(nameof(RatiosAndLinks))]
    public void Only_the_columns_that_separate_are_named_and_lose_their_errors(Ratio ratio, string link)
    {
        // Neither a nor b separates alone, but a - b is zero except in some rows of the top level.
        var data = new OrdinalSample(1, 60, 3).Table();
        var b = data.Numbers("z").Select((z, row) => data.Numbers("y")[row] == 3 && row % 3 == 0 ? z - 1 : z);
        data = data.With(Column.Of("a", data.Numbers("z"))).With(Column.Of("b", b));

        var fit = RegressionModel.Fit(data, OrdinalSample.Model(ratio, link) with { Formula = "y ~ a + x + b", NonParallel = "none" });

        Assert.StartsWith("Quasi-complete separation by 'a', 'b':", fit.Notices.Single(n => n.Code == NoticeCodes.Separation).Message,
            StringComparison.Ordinal);
        Assert.Equal(["a", "b"], fit.Coefficients.Where(c => double.IsNaN(c.StandardError)).Select(c => c.Name));
    }

    [Theory]
    [MemberData(nameof(RatiosAndLinks))]
    public void A_huge_slope_is_not_taken_for_separation(Ratio ratio, string link)
    {
        var data = new Table(Column.Of("y", [0, 0, 0, 1, 0, 1, 1, 1]), Column.Of("x", [-2, -1, -0.002, -0.001, 0.001, 0.002, 1, 2]));

        var fit = RegressionModel.Fit(data, OrdinalSample.Model(ratio, link) with { Formula = "y ~ x" });

        Assert.Equal(FitStatus.Converged, fit.Convergence.Status);
        Assert.InRange(Math.Abs(fit.Estimates[1]), 100, 10_000);
    }

    [Theory]
    [InlineData("probit")]
    [InlineData("cauchit")]
    public void Under_another_link_the_reference_ratio_names_the_separation_of_its_data(string link)
    {
        var model = OrdinalSample.Model(Ratio.Reference, link) with { Formula = "y ~ x" };

        // With only the reference apart, the other levels' odds change along the direction, so nothing is proved for this link.
        var (apart, onlyReference) =
            (RegressionModel.Fit(Ranges((0, 2), (3, 5), (6, 9)), model), RegressionModel.Fit(Ranges((0, 3), (2, 5), (6, 9)), model));

        Assert.Equal("Complete", Kind(apart));
        Assert.False(onlyReference.Converged);
        Assert.StartsWith("Quasi-complete separation by 'x': under the logit", onlyReference.Notices[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Completeness_does_not_depend_on_where_the_search_stopped()
    {
        var problem = Problem.Prepare(Ranges((0, 2), (3, 5), (6, 9)), new ModelSpecification("y ~ x"));
        var (likelihood, start) = (problem.CreateLikelihood(), StartingValues.Null(problem, Link.Logit));

        var separation = Separation.Find(problem, likelihood, new Maximum(start, likelihood.Evaluate(start), 0, false, false, []));

        Assert.True(separation!.IsComplete);
    }

    private static Table Ranges(params (int Low, int High)[] ranges) => new(
        Column.Of("y", ranges.SelectMany((_, level) => new[] { level, level })),
            Column.Of("x", ranges.SelectMany(range => new[] { range.Low, range.High })));

    private static string? Kind(FittedModel fit)
    {
        var notice = fit.Notices.SingleOrDefault(n => n.Code == NoticeCodes.Separation);
        Assert.Equal(notice is null ? FitStatus.Converged : FitStatus.Separated, fit.Convergence.Status);
        return notice?.Message.Split(" separation by 'x':")[0];
    }
}
