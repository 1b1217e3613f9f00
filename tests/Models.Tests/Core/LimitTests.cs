namespace Cutpoint.Tests;

/// <summary>Past the limits of docs/limits.md, a model is refused before any large allocation.</summary>
public class LimitTests
{
    private static readonly Table Wide = new(
    [
        Column.Of("y", Enumerable.Range(0, 20_000).Select(row => row % 3)),
        Column.Of("id", Enumerable.Range(0, 20_000)),
        .. Enumerable.Range(1, 30).Select(k => Column.Of($"x{k}", Enumerable.Range(0, 20_000).Select(row => Math.Sin(k * row)))),
    ]);

    public static TheoryData<string, string, Ratio> Refused => new()
    {
        { "y ~ factor(id)", "If it identifies rows, leave it out", Ratio.Cumulative },
        { "y ~ " + string.Join(" * ", Enumerable.Range(1, 30).Select(k => $"x{k}")), "more than 2,000 terms", Ratio.Cumulative },
        { "y ~ (.)^30", "more than 2,000 terms", Ratio.Cumulative },
        { "y ~ " + new string('(', 500) + "x1", "100", Ratio.Cumulative },
        { "y ~ I(" + new string('-', 500) + "x1)", "100", Ratio.Cumulative },
        { "id ~ x1", "the limit for this model is 200", Ratio.Reference },
    };

    [Theory]
    [MemberData(nameof(Refused))]
    public void A_model_past_a_limit_is_refused_cheaply(string formula, string advice, Ratio ratio)
    {
        var data = Wide;
        var before = GC.GetAllocatedBytesForCurrentThread();

        var error = Assert.Throws<InputException>(() => RegressionModel.Fit(data, new(formula) { Ratio = ratio }));

        Assert.Contains(advice, error.Message, StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100e6);
    }

    [Fact]
    public void A_long_formula_is_refused_or_read_without_overflowing_the_stack()
    {
        static Exception Fit(string formula) => Record.Exception(() => RegressionModel.Fit(Wide.Rows([0, 1, 2, 3, 4, 5]), formula));

        Assert.Contains("limit is 100,000", Fit("y ~ x1" + new string(' ', 100_000)).Message, StringComparison.Ordinal);
        Assert.IsType<InputException>(Fit($"y ~ I({string.Join("+", Enumerable.Repeat("x1", 30_000))})"));
    }
}
