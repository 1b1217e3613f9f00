using Cutpoint.Bayesian;
using Cutpoint.Numerics;

namespace Cutpoint.Tests.Bayesian;

public class PosteriorTests
{
    private static readonly Table Wine = Repository.Data("wine.csv"), Dreams = Repository.Data("dreams.csv");
    private static readonly BayesianOptions Short = new() { Chains = 2, Draws = 200, Warmup = 100 };

    private static readonly ModelSpecification DreamModel = new("Level ~ Age")
    {
        Weights = "count",
        Levels = ["Not.severe", "Severe.1", "Severe.2", "Very.severe"],
    };

    // From marginal likelihoods by importance sampling in R, with 400,000 draws for each model.
    [Theory]
    [InlineData("housing.csv", "Sat ~ Cont", "Freq", "Low,Medium,High", 0.539, 0.344)]
    [InlineData("dreams.csv", "Level ~ Age", "count", "Not.severe,Severe.1,Severe.2,Very.severe", 0.001, 0.980)]
    [InlineData("soup.csv", "SURENESS ~ COLD", null, null, 0.528, 0.417)]
    public void Structures_have_their_exact_probabilities(
        string file, string formula, string? weights, string? levels, double excluded, double proportional)
    {
        var posterior = BayesianModel.Sample(
            Repository.Data(file), new(formula) { Weights = weights, Levels = levels?.Split(',') },
            new() { Select = true, ThresholdSd = 5, SlopeSdMax = 2 });
        Assert.True(posterior.HasMixed);
        Assert.Equal(excluded, posterior.Structures[0].Excluded, 0.02);
        Assert.Equal(proportional, posterior.Structures[0].Proportional, 0.02);
    }

    // Six rows leave the prior's far tail in play. From the mean likelihood of two million draws from each model's prior, in R.
    [Fact]
    public void So_they_do_with_next_to_no_data()
    {
        var table = new Table(Column.Of("y", [1, 2, 3, 1, 3, 4]), Column.Of("x", [6, 8, 10, 12, 14, 11]));
        var found = BayesianModel.Sample(table, new("y ~ x"), new() { Select = true, ThresholdSd = 1, SlopeSdMax = 2 }).Structures[0];
        Assert.Equal(0.756, found.Excluded, 0.02);
        Assert.Equal(0.082, found.NonProportional, 0.02);
    }

    // With 1,681 observations the posterior is close to the normal about the maximum, whatever the link, sign or offset.
    [Theory]
    [InlineData("logit", Sign.Minus, "")]
    [InlineData("cloglog", Sign.Plus, " + offset(3 + Freq / 100)")]
    [InlineData("cauchit", Sign.Minus, " + offset(3 + Freq / 100)")]
    public void With_much_data_it_agrees_with_maximum_likelihood(string link, Sign sign, string offset)
    {
        var housing = Repository.Data("housing.csv");
        var model = new ModelSpecification("Sat ~ Infl + Cont" + offset)
        {
            Weights = "Freq",
            Levels = ["Low", "Medium", "High"],
            NonParallel = "Cont",
            Link = Link.Parse(link),
            Sign = sign,
        };
        var posterior = BayesianModel.Sample(housing, model, Short with { SlopeSd = 10, Draws = 1000 });
        var fit = RegressionModel.Fit(housing, model);
        Assert.All(fit.Coefficients, coefficient =>
        {
            Assert.Equal(coefficient.Estimate, posterior[coefficient.Name].Mean, 0.2 * coefficient.StandardError);
            Assert.Equal(coefficient.StandardError, posterior[coefficient.Name].StandardDeviation, 0.1 * coefficient.StandardError);
        });
        // The log-likelihood at the fitted probabilities is that of the maximum.
        var rows = posterior.Predict(housing).Rows;
        Assert.Equal(fit.LogLikelihood, housing.Numbers("Freq").Select((weight, row) =>
            weight * Math.Log(rows[row].Probabilities[model.Levels.ToList().IndexOf(housing["Sat"].Label(row)!)])).Sum(), 0.2);
    }

    [Fact]
    public void The_draws_depend_on_the_seed_and_not_on_the_threads()
    {
        string Run(int threads, long seed)
        {
            Threads.Limit = threads;
            return BayesianModel.Sample(Wine, new("rating ~ temp + (1 | judge)"), Short with { Seed = seed })["sd(judge)"].ToString();
        }
        Assert.Equal(Run(1, 7), Run(3, 7));
        Assert.NotEqual(Run(1, 7), Run(1, 8));
    }

    [Theory]
    [InlineData(1e-150, 0)]
    [InlineData(1e200, 0)]
    [InlineData(1, 1e9)]
    public void The_default_priors_do_not_depend_on_units(double factor, double shift)
    {
        var usual = BayesianModel.Sample(Dreams, DreamModel, Short).Slopes[0];
        var rescaled = Dreams.With(Column.Of("Age", Dreams.Numbers("Age").Select(age => (age * factor) + shift)));
        var slope = BayesianModel.Sample(rescaled, DreamModel, Short).Slopes[0];
        Assert.Equal(usual.Mean, slope.Mean * factor, 1e-4);
        Assert.Equal(usual.StandardDeviation, slope.StandardDeviation * factor, 1e-4);
    }

    [Fact]
    public void A_prediction_outside_the_range_is_flagged_and_never_negative()
    {
        var (model, ages) = (DreamModel with { NonParallel = "all" }, new Table(Column.Of("Age", [10, 40, double.NaN])));
        var prediction = BayesianModel.Sample(Dreams, model, Short).Predict(ages);
        Assert.True(prediction.Rows is [{ IsOutsideRange: false, CrossingShare: 0 }, { IsOutsideRange: true, CrossingShare: > 0 }, _]);
        Assert.All(prediction.Rows.Take(2), row => Assert.True(row.Lower.Min() >= 0 && Math.Abs(row.Probabilities.Sum() - 1) < 1e-12));
        Assert.All(prediction.Rows[2].Probabilities, p => Assert.Equal(double.NaN, p));
        Assert.Contains("'Age' is not between 6 and 14.5", Assert.Single(prediction.Notices).Message);

        var wide = Short with { Ranges = new Dictionary<string, (double, double)> { ["Age"] = (0, 40) } };
        Assert.True(BayesianModel.Sample(Dreams, model, wide).Predict(ages) is { Notices: [], Rows: [_, { CrossingShare: 0 }, _] });
    }

    [Fact]
    public void A_known_cluster_gets_its_intercept_and_a_new_one_gets_zero()
    {
        var posterior = BayesianModel.Sample(Wine, new("rating ~ temp + (1 | judge)"), Short);
        var without = new Table(Column.Of("temp", ["warm", "warm"]));
        var (typical, named) = (posterior.Predict(without), posterior.Predict(without.With(Column.Of("judge", [1, 99]))));
        // Judge 1 gives the highest ratings.
        Assert.True(named.Rows[0].Probabilities[4] > 1.5 * typical.Rows[0].Probabilities[4]);
        Assert.Equal(typical.Rows[1].Probabilities, named.Rows[1].Probabilities);
        Assert.Equal(PosteriorPrediction.UnknownCluster, Assert.Single(named.Notices).Code);
    }

    [Fact]
    public void Odds_ratios_and_conditional_slopes_come_from_the_draws()
    {
        var posterior = BayesianModel.Sample(Wine, new("rating ~ temp * contact"), Short with { Select = true });
        var slope = posterior.Slopes[^1];
        Assert.Equal(posterior.Draws(slope.Name).SelectMany(chain => chain).Average(Math.Exp), posterior.OddsRatios()[^1].Mean, 1e-9);
        Assert.Equal(slope.Mean, (1 - posterior.Structures[^1].Excluded) * posterior.SlopesIfIncluded()[^1].Mean, 1e-12);
    }

    [Fact]
    public void Separation_two_levels_and_aliased_columns_still_give_a_posterior()
    {
        var table =
            new Table(Column.Of("y", [0, 0, 0, 1, 1, 1]), Column.Of("x", [1, 2, 3, 4, 5, 6]), Column.Of("twice", [2, 4, 6, 8, 10, 12]));
        var posterior = BayesianModel.Sample(table, new("y ~ x + twice"));
        Assert.Equal(NoticeCodes.Aliased, Assert.Single(posterior.Notices).Code);
        Assert.True(posterior is { HasMixed: true, Structures: [{ Proportional: 1 }], Slopes: [{ Name: "x", Mean: > 0.5 and < 3 }] });
    }

    [Fact]
    public void A_cancelled_run_stops() => Assert.ThrowsAny<OperationCanceledException>(() =>
        BayesianModel.Sample(Wine, new("rating ~ temp"), cancellation: new CancellationToken(canceled: true)));
}
