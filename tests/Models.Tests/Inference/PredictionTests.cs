using MathNet.Numerics.Statistics;

namespace Cutpoint.Tests.Inference;

public class PredictionTests
{
    private static readonly Table Wine = Repository.Data("wine.csv");
    private static readonly Predictor Taste = RegressionModel.Fit(Wine, "rating ~ temp + bottle").ToPredictor();

    [Fact]
    public void The_stored_sample_of_version_1_still_predicts()
    {
        var predictor = Model.Load(Path.Combine(Repository.Root, "tests", "Models.Tests", "Inference", "wine-model-v1.json"));

        var prediction = predictor.Predict(new Table(Column.Of("temp", ["cold"]), Column.Of("contact", ["no"])));

        // predict.clm, as in reference.csv.
        Assert.Equal(0.570649704297, prediction.Probabilities(0)[1], 1e-9);
        Assert.Equal(("2", "regression"), (prediction.Likeliest(0), predictor.Kind));
    }

    [Fact]
    public void Many_rows_predict_as_each_does_alone()
    {
        var many = Wine.Rows(Enumerable.Range(0, 20_000).Select(row => row % 72));

        var (all, last) = (Taste.Predict(many), Taste.Predict(many.Rows([19_999])));

        Assert.Equal(last.Lower(0), all.Lower(19_999), (a, b) => Math.Abs(a - b) < 1e-14);
    }

    [Fact]
    public void An_unseen_level_is_named_with_its_row()
    {
        var rows = new Table(Column.Of("temp", ["cold", "Warm"]), Column.Of("bottle", [1, 2]));

        var message = Assert.Throws<InputException>(() => Taste.Predict(rows)).Message;

        Assert.StartsWith("'temp' is 'Warm' at row 2, a level that the model has not seen. Did you mean 'warm'?", message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void Codes_that_numbers_would_merge_are_refused()
    {
        var coded = Wine.With(Column.Of("code", Enumerable.Range(0, 72).Select(row => row % 2 == 0 ? "1.1" : "1.10")));
        var predictor = RegressionModel.Fit(coded, "rating ~ code").ToPredictor();

        var message = Assert.Throws<InputException>(() => predictor.Predict(new Table(Column.Of("code", [1.1])))).Message;

        Assert.Contains("--as-text code", message, StringComparison.Ordinal);
    }

    [Fact]
    public void Missing_values_and_crossed_curves_have_no_prediction_and_say_why()
    {
        var predictor = Model.Fit(Wine, new ModelSpecification("rating ~ judge") { NonParallel = "all" }).ToPredictor();

        var prediction = predictor.Predict(new Table(Column.Of("judge", [3, double.NaN, -1000])));

        Assert.Equal([false, true, true], Enumerable.Range(0, 3).Select(row => prediction.Likeliest(row) is null));
        Assert.Collection(
            prediction.Notices,
            notice => Assert.Contains("missing values; the first is row 2", notice.Message, StringComparison.Ordinal),
            notice => Assert.Contains("curves cross", notice.Message, StringComparison.Ordinal));
    }

    [Fact]
    public void A_separated_fit_passes_on_its_notice_and_has_no_intervals()
    {
        var saved = Model.Fit(Wine, new ModelSpecification("rating ~ temp") { NonParallel = "all" }).ToPredictor().ToJson();

        var prediction = Model.FromJson(saved).Predict(Wine);

        Assert.Equal([NoticeCodes.Separation, NoticeCodes.NoIntervals], prediction.Notices.Select(notice => notice.Code));
        Assert.Null(prediction.Confidence);
    }

    [Fact]
    public void Draws_follow_the_probabilities_and_their_residuals_are_standard_normal()
    {
        const int Rows = 20_000;
        var prediction = Taste.Predict(Wine.Rows(new int[Rows]), confidence: null);

        var drawn = prediction.Simulate(2, seed: 5);

        foreach (var (level, p) in prediction.Levels.Zip(prediction.Probabilities(0)))
        {
            var share = Enumerable.Range(0, Rows).Count(row => drawn["sim2"].Label(row) == level) / (double)Rows;
            Assert.Equal(p, share, 4 * Math.Sqrt(p * (1 - p) / Rows));
        }
        var responses = drawn.With(Column.Of("rating", Enumerable.Range(0, Rows).Select(drawn["sim1"].Label)));
        var residuals = Taste.Predict(responses).QuantileResiduals(seed: 5).Numbers("residual");
        var distance = residuals.Order().Select((r, k) => Math.Abs(Math.Exp(Link.Probit.LogCdf(r)) - ((k + 0.5) / Rows))).Maximum();
        // The 0.1% point of Kolmogorov's statistic.
        Assert.InRange(distance, 0, 1.95 / Math.Sqrt(Rows));
        Assert.Equal(((TextColumn)drawn["sim1"]).Codes, ((TextColumn)prediction.Simulate(1, seed: 5)["sim1"]).Codes);
    }

    [Fact]
    public void A_weighted_row_is_drawn_as_often_as_it_counts()
    {
        var housing = Repository.Data("housing.csv");
        var predictor = Model.Fit(housing, new ModelSpecification("Sat ~ Infl") { Weights = "Freq", Ratio = Ratio.Reference })
            .ToPredictor();
        var halved = housing.With(Column.Of("Freq", housing.Numbers("Freq").Select(n => n / 2)));

        Assert.Equal(
            (1681, 1681), (predictor.Predict(housing).Simulate().RowCount, predictor.Predict(housing).QuantileResiduals().RowCount));
        Assert.Contains("whole observations", Assert.Throws<InputException>(() => predictor.Predict(halved).Simulate()).Message,
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\"formatVersion\": 1", "\"formatVersion\": 2", "A later Cutpoint")]
    [InlineData("\"kind\"", "\"sort\"", "a result, not a model")]
    [InlineData("\"temp[warm]\"", "\"temp[hot]\"", "'coefficients[4].name' should be 'temp[warm]'")]
    [InlineData("\"levels\"", "levels", "not valid JSON at line")]
    [InlineData("\"cold\"", "\"\\ud800\"", "not valid Unicode")]
    public void A_damaged_model_is_refused_with_the_place(string part, string damage, string words)
    {
        var text = Taste.ToJson().Replace(part, damage, StringComparison.Ordinal);

        Assert.Contains(words, Assert.Throws<InputException>(() => Model.FromJson(text)).Message, StringComparison.Ordinal);
    }
}
