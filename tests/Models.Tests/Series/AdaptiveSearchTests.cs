using Cutpoint.Numerics;
using Cutpoint.Series;

namespace Cutpoint.Tests;

/// <summary>The search on series whose true form is known.</summary>
public class AdaptiveSearchTests
{
    private static readonly SeriesSpecification Search = new("y ~ t", "t") { Adaptive = new() };

    [Theory]
    [InlineData(4, 0.5, 2), InlineData(0, -1, 0), InlineData(-3, 2, 9), InlineData(-2, 3, -8), InlineData(-4, 0.5, 0)]
    [InlineData(35, 7.8, 1e12), InlineData(1e-300, -10, 1e12), InlineData(-1e300, 1, -1e12)]
    public void Powers_are_bounded_and_defined_everywhere(double x, double power, double expected) =>
        Assert.Equal(expected, Transform.Raise(x, power), 1e-12);

    [Fact]
    public void A_strong_curve_is_recovered()
    {
        static double LogRate(double t) => 2.2 - (2 * Math.Pow(t / 400, 3));
        var fit = SeriesModel.Fit(Simulate((t, _) => LogRate(t)), Search with { Dispersion = "1" });

        Assert.InRange(fit.Choice[0].Terms.Single().Power, 2.2, 3.8);
        var truth = SeriesSimulation.CensoredPoisson(LogRate(300), 12).Select((p, u) => p * u).Sum();
        Assert.Equal(truth, fit.Fitted().Numbers("mean")[299], 0.4);
    }

    [Fact]
    public void The_chosen_model_refits_to_the_same_score()
    {
        var rows = Simulate((t, _) => 0.5 * Math.Pow(t, 0.25));
        var found = SeriesModel.Fit(rows, Search);
        static string Written(string terms) =>
            string.Join(" + ", terms.Split(" + ").Select(term => term is "0" or "1" ? term : $"I({term})"));
        var again = SeriesModel.Fit(
            rows, new($"y ~ {Written(found.Path[^1].Probabilities)}", "t") { Dispersion = Written(found.Path[^1].Dispersion), Folds = 5 });

        Assert.Equal(again.CrossValidationScore, found.Path[^1].Score, 1e-10);
        Assert.Equal(again.LogLikelihood, found.LogLikelihood, 1e-8);
        Assert.True(found.CrossValidationScore > found.Path[0].Score);
    }

    [Fact]
    public void Moderation_finds_a_product_with_a_predictor_that_holds_zeros()
    {
        var rows = Simulate((t, x) => 0.5 + (t * x / 700));
        var additive = Search with { Formula = "y ~ t + x", Dispersion = "1" };
        var moderated = SeriesModel.Fit(rows, additive with { Adaptive = new() { Moderation = true, MostTerms = 2 } });

        Assert.Contains(moderated.Choice[0].Terms, term => term.Factors.Length == 2);
        Assert.True(moderated.CrossValidationScore > SeriesModel.Fit(rows, additive).CrossValidationScore);
    }

    [Fact]
    public void A_held_part_stays_and_a_large_tolerance_prunes_the_other()
    {
        var options = new AdaptiveOptions { Hold = SeriesPart.Probabilities, ContractionTolerance = 50 };
        var fit = SeriesModel.Fit(Simulate((_, _) => 1.5), Search with { Adaptive = options });
        Assert.All(fit.Path, step => Assert.Equal("1 + t", step.Probabilities));
        Assert.Equal("1", fit.Path[^1].Dispersion);
    }

    [Theory, InlineData(SeriesProbabilities.Ordinal), InlineData(SeriesProbabilities.Multinomial)]
    public void Threads_do_not_change_the_path(SeriesProbabilities kind)
    {
        string Run(int threads)
        {
            Threads.Limit = threads;
            return SeriesModel.Fit(DenseSeries.Simulate(80).Table, new("y ~ x", "t") { Probabilities = kind, Adaptive = new() }).ToJson();
        }
        Assert.Equal(Run(1), Run(3));
    }

    [Fact]
    public void One_outcome_cannot_win_the_search()
    {
        // The first rating is the top one, and a steep power can predict it with almost no variance.
        var (pain, model) =
            (Repository.Data("pain.csv"), new SeriesSpecification("pain ~ day", "day") { Probabilities = SeriesProbabilities.Ordinal });
        var steep = SeriesModel.Fit(pain, model with { Formula = "pain ~ 0 + I(day^-6) + I(day^0.6)", Folds = 5, Ridge = 1 });

        Assert.True(steep.CrossValidationScore > 0.5);
        Assert.Contains(steep.Notices, notice => notice.Code == SeriesNoticeCodes.InflatedScore);
        Assert.InRange(SeriesModel.Fit(pain, model with { Adaptive = new() }).CrossValidationScore, 0.18, 0.3);
    }

    [Fact]
    public void A_search_can_be_cancelled_and_needs_a_predictor()
    {
        var rows = Simulate((_, _) => 1);
        Assert.ThrowsAny<OperationCanceledException>(() => SeriesModel.Fit(rows, Search, cancellation: new(canceled: true)));
        Assert.Contains("'y ~ t'", Assert.Throws<InputException>(() => SeriesModel.Fit(rows, Search with { Formula = "y ~ 1" })).Message);
    }

    private static Table Simulate(Func<double, double, double> logRate)
    {
        var random = new RandomStream(1);
        double[] t = [.. Enumerable.Range(1, 400).Select(day => (double)day)], x = [.. t.Select(_ => (double)random.Next(4))];
        var y = SeriesSimulation.Draw(
            [.. t.Zip(x, (day, other) => SeriesSimulation.CensoredPoisson(logRate(day, other), 12))], t, 0.3, random);
        return new Table(Column.Of("t", t), Column.Of("x", x), Column.Of("y", y));
    }
}
