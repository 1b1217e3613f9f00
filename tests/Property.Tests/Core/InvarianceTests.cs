using Cutpoint.Numerics;
using static Cutpoint.Tests.OrdinalSample;

namespace Cutpoint.Tests;

/// <summary>What must not change a fit, for every ratio and link.</summary>
public class InvarianceTests
{
    public static TheoryData<Ratio, string> Models => RatiosAndLinks;

    [Theory]
    [MemberData(nameof(Models))]
    public void Weights_are_repeated_rows_in_any_order(Ratio ratio, string link) => Check(sample =>
    {
        var data = sample.Table();
        int[] rows = [.. data.Numbers("w").SelectMany((weight, row) => Enumerable.Repeat(row, (int)weight))];
        new RandomStream(sample.Seed).Shuffle(rows);
        // A column that no two rows share keeps the repeated rows from being merged back into weights.
        var repeated = data.Rows(rows).With(Column.Of("id", Enumerable.Range(0, rows.Length)));

        var weighted = Fit(data, Model(ratio, link) with { Weights = "w" });

        AssertSameEstimates(weighted, Fit(repeated, Model(ratio, link)));
        AssertSameEstimates(weighted, Fit(repeated, Model(ratio, link) with { Formula = "y ~ x + f + offset(0 * id)" }));
        Assert.Equal(rows.Length, weighted.Observations);
    }, samples: 2);

    [Theory]
    [MemberData(nameof(Models))]
    public void Shifting_and_scaling_a_covariate_only_rescales_its_slope(Ratio ratio, string link) => Check(sample =>
    {
        var (data, model) = (sample.Table(), Model(ratio, link) with { NonParallel = "f" });
        var unit = Math.Pow(10, (sample.Seed % 41) - 20);

        var plain = Fit(data, model);
        var moved = Fit(data.With(Column.Of("x", data.Numbers("x").Select(x => (x + 2000) * unit))), model);

        Assert.Equal(plain.LogLikelihood, moved.LogLikelihood, 1e-8);
        Assert.Equal(plain.Coefficients["x"].Estimate, moved.Coefficients["x"].Estimate * unit, 1e-7);
        Assert.Equal(plain.Coefficients["x"].Z, moved.Coefficients["x"].Z, 1e-5);
    }, samples: 2);

    [Theory]
    [MemberData(nameof(Models))]
    public void The_other_sign_negates_the_slopes_and_nothing_else(Ratio ratio, string link) => Check(sample =>
    {
        var minus = Fit(sample.Table(), Model(ratio, link) with { Formula = "y ~ x + offset(o)", Sign = Sign.Minus });
        var plus = Fit(sample.Table(), Model(ratio, link) with { Formula = "y ~ x + offset(-o)", Sign = Sign.Plus });

        foreach (var (k, coefficient) in minus.Coefficients.Index())
        {
            Assert.Equal((k < sample.Levels - 1 ? 1 : -1) * coefficient.Estimate, plus.Coefficients[k].Estimate, 1e-7);
        }
    }, samples: 1);

    [Theory]
    [MemberData(nameof(Models))]
    public void One_thread_and_two_give_the_same_bits(Ratio ratio, string link)
    {
        // Enough rows for several chunks.
        var problem = Problem.Prepare(new OrdinalSample(1, 9000, 4).Table(), Model(ratio, link) with { Scale = "z" });
        var point = StartingValues.Null(problem, Link.Parse(link));
        double[] On(int threads)
        {
            Threads.Limit = threads;
            var (value, gradient, information) = problem.CreateLikelihood().Evaluate(point);
            return [value, .. gradient, .. information.Multiply(gradient)];
        }

        Assert.Equal(On(1), On(2));
    }

    // Weights of one change no likelihood, but they make the design copy its columns.
    [Theory]
    [InlineData(Ratio.Cumulative, "y ~ x * f + z", true)]
    [InlineData(Ratio.Adjacent, "y ~ I(1e6 + x) + f + offset(o)", true)]
    [InlineData(Ratio.Cumulative, "y ~ x + z + I(x - z)", false)]
    [InlineData(Ratio.Cumulative, "y ~ x + outlier", false)]
    public void Columns_read_in_place_give_the_fit_of_copied_ones(Ratio ratio, string formula, bool inPlace)
    {
        var data = new OrdinalSample(4, 170_001, 4).Table();
        data = data.With(Column.Of("w", Enumerable.Repeat(1, data.RowCount)))
            .With(Column.Of("outlier", data.Numbers("z").Select((z, row) => row == data.RowCount - 1 ? 1e4 : z)));

        var (plain, copied) = (Fit(data, new(formula) { Ratio = ratio }), Fit(data, new(formula) { Ratio = ratio, Weights = "w" }));

        Assert.Equal(inPlace, plain.Problem.Design.LocationBasis.Streamed is not null);
        Assert.Equal(copied.LogLikelihood, plain.LogLikelihood, 1e-6);
        Assert.Equal(
            copied.Coefficients.Select(c => c.Z), plain.Coefficients.Select(c => c.Z), (a, b) => a.Equals(b) || Math.Abs(a - b) < 1e-5);
        Assert.Equal(data.RowCount + 8, plain.Problem.Design.Parallel[0].Length);
    }

    [Fact]
    public void A_whole_large_fit_is_the_same_on_one_thread_and_two()
    {
        var data = new OrdinalSample(2, 170_000, 5).Table();
        string On(int threads)
        {
            Threads.Limit = threads;
            return RegressionModel.Fit(data, "y ~ x * f + z").ToJson();
        }

        Assert.Equal(On(1), On(2));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Absurd_starting_values_reach_the_same_maximum(Ratio ratio, string link) => Check(sample =>
    {
        var (model, random) = (Model(ratio, link) with { NonParallel = "none" }, new RandomStream(sample.Seed));
        var best = Fit(sample.Table(), model);
        var thresholds = Enumerable.Range(1, sample.Levels - 1).Select(_ => random.Uniform(-500, 500)).Order();
        var start = best.Coefficients.Select(c => c.Name).Zip([.. thresholds, random.Uniform(-500, 500), random.Uniform(-500, 500)]);

        AssertSameEstimates(best, Fit(sample.Table(), model with { Start = start.ToDictionary() }));
    }, samples: 2);
}
