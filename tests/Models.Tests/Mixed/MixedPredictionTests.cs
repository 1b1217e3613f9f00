using Cutpoint.Mixed;

namespace Cutpoint.Tests;

/// <summary>
/// Predictions under the probit link, where averaging over a normal effect has a closed form: F(eta / sqrt(1 + variance)).
/// </summary>
public class MixedPredictionTests
{
    private static readonly Table Soup = Repository.Data("soup.csv");
    private static readonly MixedFit Fit =
        MixedModel.Fit(Soup, new ModelSpecification("SURENESS ~ PROD + (1 + PROD | RESP) + (1 | DAY:PRODID)") { Link = Link.Probit });

    private static readonly Table Rows = new(
        Column.Of("PROD", ["Test", "Test", "Test"]), Column.Of("RESP", ["2", "new", null]), Column.Of("DAY", [1, 1, 2]),
            Column.Of("PRODID", [3, 3, 3]));

    [Fact]
    public void KnownLevelsUseTheirModesAndNewOnesAreAveragedOver()
    {
        var (people, batches) = (Fit.RandomTerms[0], Fit.RandomTerms[1]);
        var eta = Fit.Coefficients["1|2"].Estimate - Fit.Coefficients["PROD[Test]"].Estimate;
        var (person, batch) =
            (people.Modes.Where(mode => mode.Level == "2").Sum(mode => mode.Mode), batches.Modes.Single(mode => mode.Level == "1:3").Mode);
        var (a, b) = (people.StandardDeviations[0], people.StandardDeviations[1]);
        var (ofPeople, ofBatches) =
            ((a * a) + (b * b) + (2 * a * b * people.Correlation(0, 1)), Math.Pow(batches.StandardDeviations[0], 2));
        static double F(double x, double variance) => Math.Exp(Link.Probit.LogCdf(x / Math.Sqrt(1 + variance)));

        var own = Fit.ToPredictor().Predict(Rows);
        Assert.Equal(F(eta - person - batch, 0), own.Probabilities(0)[0], 1e-10);
        Assert.Equal(F(eta - batch, ofPeople), own.Probabilities(1)[0], 1e-10);
        Assert.Equal(F(eta, ofPeople + ofBatches), own.Probabilities(2)[0], 1e-10);
        Assert.Equal([NoticeCodes.NewGroup, NoticeCodes.NewGroup, NoticeCodes.NoIntervals], own.Notices.Select(notice => notice.Code));

        var ungrouped = new Table(Column.Of("PROD", ["Test"]));
        Assert.Equal(F(eta, 0), Fit.ToPredictor().For(Groups.Typical).Predict(ungrouped).Probabilities(0)[0], 1e-10);
        Assert.Equal(F(eta, ofPeople + ofBatches), Fit.ToPredictor().For(Groups.Population).Predict(ungrouped).Probabilities(0)[0], 1e-10);
    }

    [Fact]
    public void PopulationIntervalsCoverTheErrorOfTheVariance()
    {
        var fit = MixedModel.Fit(Soup, new ModelSpecification("SURENESS ~ (1 | RESP)") { Link = Link.Probit });
        var (theta, lambda) = (fit.Maximum.Point[0], fit.Maximum.Point[^1]);
        var spread = Math.Sqrt(1 + (lambda * lambda));
        var p = Math.Exp(Link.Probit.LogCdf(theta / spread));
        var slope = Math.Exp(Link.Probit.LogDensity(theta / spread)) / (p * (1 - p));
        var error = new Numerics.Covariance(fit.Maximum.Evaluation.Information, []).StandardError(
            new Numerics.LinearForm([0, fit.ParameterCount - 1], [slope / spread, -slope * theta * lambda / Math.Pow(spread, 3)]));
        var upper = fit.ToPredictor().For(Groups.Population).Predict(Soup.Rows([0])).Upper(0)[0];
        Assert.Equal(Link.Logit.Quantile(p) + (1.959964 * error), Link.Logit.Quantile(upper), 1e-6);
    }

    [Theory]
    [InlineData(Groups.Own)]
    [InlineData(Groups.Typical)]
    [InlineData(Groups.Population)]
    public void ASavedModelPredictsAsTheFitDoes(Groups groups) => Assert.Equal(
        Fit.ToPredictor().For(groups).Predict(Rows).ToJson(),
            ((MixedPredictor)Model.FromJson(Fit.ToPredictor().ToJson())).For(groups).Predict(Rows).ToJson());

    [Fact]
    public void TheFirstFormatStillLoads()
    {
        // clmm's estimates and first mode give F(-1.6237 - 1.6962) for the first judge's cold wine without contact.
        var saved = Model.Load(Path.Combine(Repository.Root, "tests", "Models.Tests", "Mixed", "wine-judges.v1.json"));
        Assert.Equal(0.03490, saved.Predict(Repository.Data("wine.csv")).Probabilities(0)[0], 1e-4);
    }

    [Theory]
    [InlineData("\"modes\": [", "\"modes\": [1, ", "randomTerms[0].modes")]
    [InlineData("\"185\"", "\"184\"", "randomTerms[0].levels")]
    [InlineData("\"randomTerms\"", "\"other\"", "randomTerms")]
    public void ADamagedFileNamesThePlace(string from, string to, string place) =>
        Assert.Contains(place, Assert.Throws<InputException>(() => Model.FromJson(Fit.ToPredictor().ToJson().Replace(from, to))).Message);
}
