using Cutpoint.Series;

namespace Cutpoint.Tests;

/// <summary>Times, outcomes and awkward series. Expected values follow from invariances of the objective, or from R where named.</summary>
public class SeriesDataTests
{
    private static readonly DenseSeries Series = DenseSeries.Simulate(120);
    private static readonly SeriesSpecification Plain = new("y ~ x", "t");
    private static readonly SeriesFit Usual = SeriesModel.Fit(Series.Table, Plain);

    // The likelihood written out in R 4.2.2 and maximised numerically.
    [ExternalFact("diary.csv")]
    public void The_diary_agrees_with_R()
    {
        var fit = SeriesModel.Fit(Table.Read(Repository.ExternalPath("diary.csv")!), new("evn_niceday ~ I(day^0.2)", "day"));
        Assert.Equal(-278.4178605, fit.LogLikelihood, 1e-5);
        Assert.Equal(0.282921, fit.Autocorrelation, 1e-4);
    }

    // From benchmarks/peers/series.R, under R 4.2.2.
    [Theory]
    [InlineData(SeriesProbabilities.CensoredPoisson, "1", -103.7190246461, 0.4902868612)]
    [InlineData(SeriesProbabilities.Ordinal, "0", -98.9732141254, 0.4761255488)]
    [InlineData(SeriesProbabilities.Multinomial, "0", -101.1879818047, 0.5177525643)]
    public void Each_kind_agrees_with_R(SeriesProbabilities kind, string intercept, double logLikelihood, double rho)
    {
        var pain = Repository.Data("pain.csv");
        var rows = pain.With(Column.Of("pain", pain.Numbers("pain").Select(y => Math.Clamp(y, 5, 8))));
        var fit = SeriesModel.Fit(rows, new($"pain ~ {intercept} + day", "day") { Probabilities = kind });
        Assert.Equal(logLikelihood, fit.LogLikelihood, 1e-7);
        Assert.Equal(rho, fit.Autocorrelation, 1e-5);
    }

    [Fact]
    public void A_maximum_that_rests_on_one_certain_outcome_is_not_trusted()
    {
        var fit = SeriesModel.Fit(Repository.Data("pain.csv"), new("pain ~ 0 + I(day^0.2) + I(1/day)", "day"));
        Assert.False(fit.Converged);
        Assert.Contains(fit.Notices, notice => notice.Code == NoticeCodes.Separation && notice.Message.Contains("'day' 1 "));
    }

    [Fact]
    public void The_order_of_rows_changes_nothing_not_even_the_folds()
    {
        var model = Plain with { Folds = 5 };
        var reversed = SeriesModel.Fit(Series.Table.Rows(Enumerable.Range(0, 120).Reverse()), model);
        Assert.Equal(SeriesModel.Fit(Series.Table, model).ToJson(), reversed.ToJson());
        Assert.NotEqual(reversed.CrossValidationScore, SeriesModel.Fit(Series.Table, model with { Seed = 2 }).CrossValidationScore);
    }

    [Fact]
    public void Dates_are_days_from_the_first()
    {
        var dates = Column.Of("t", Series.Time.Select(t => $"{new DateOnly(2023, 12, 1).AddDays((int)t):O}"));
        var fit = SeriesModel.Fit(Series.Table.With(dates), new("y ~ log(t)", "t"));
        var days = SeriesModel.Fit(
            Series.Table.With(Column.Of("t", Series.Time.Select(t => t - Series.Time[0] + 1))), new("y ~ log(t)", "t"));

        Assert.Equal(days.LogLikelihood, fit.LogLikelihood);
        Assert.Equal(dates.Label(70), fit.Fitted()["t"].Label(70));
        Assert.Equal(fit.Fitted().Numbers("mean")[70], fit.Predict(new Table(dates).Rows([70])).Numbers("mean")[0], 1e-12);
    }

    [Theory, InlineData(2), InlineData(7), InlineData(86_400), InlineData(86_400_000)]
    public void The_unit_of_time_only_takes_a_root_of_rho(double unit)
    {
        var fit = SeriesModel.Fit(Series.Table.With(Column.Of("t", Series.Time.Select(t => t * unit))), Plain);
        Assert.Equal(Usual.LogLikelihood, fit.LogLikelihood, 1e-8);
        Assert.Equal(Usual.Autocorrelation, Math.Pow(fit.Autocorrelation, unit), 1e-6);
    }

    [Theory, InlineData(1e-200, 0), InlineData(1e200, 0), InlineData(0.5, -1e9)]
    public void The_outcomes_scale_only_changes_the_constant(double scale, double shift)
    {
        var rows = Series.Table.With(Column.Of("y", Series.Y.Select(y => (y * scale) + shift)))
            .With(Column.Of("x", Series.X.Select(x => x * scale)));
        var fit = SeriesModel.Fit(rows, Plain);
        Assert.Equal(Usual.LogLikelihood - (120 * Math.Log(scale)), fit.LogLikelihood, 1e-7);
        Assert.Equal(Usual.Coefficients["x"].Z, fit.Coefficients["x"].Z, 1e-6);
    }

    [Fact]
    public void Two_copies_of_a_patient_double_the_objective()
    {
        var twice = Series.Table.Rows([.. Enumerable.Range(0, 240).Select(row => row / 2)])
            .With(Column.Of("id", Enumerable.Range(0, 240).Select(row => row % 2 == 0 ? "Ann" : "Bo")));
        var fit = SeriesModel.Fit(twice, Plain with { Patient = "id" });
        Assert.Equal((2, 240), (fit.Patients, fit.Observations));
        Assert.Equal(2 * Usual.LogLikelihood, fit.LogLikelihood, 1e-8);
    }

    [Theory, InlineData(SeriesProbabilities.CensoredPoisson, 6), InlineData(SeriesProbabilities.Ordinal, 5)]
    public void An_unused_value_counts_only_for_the_Poisson(SeriesProbabilities kind, int values)
    {
        var fit = SeriesModel.Fit(Series.Table, Plain with { Probabilities = kind, Levels = ["0", "1", "2", "3", "4", "10"] });
        Assert.Equal(values, fit.Values.Count);
        Assert.Equal(values == 5, fit.Notices.Any(notice => notice.Code == NoticeCodes.UnusedLevel));
    }

    [Fact]
    public void With_two_values_ordinal_and_multinomial_are_one_model()
    {
        var rows = Series.Table.With(Column.Of("y", Series.Y.Select(y => y > 2 ? "yes" : "no")));
        var ordinal = SeriesModel.Fit(rows, Plain with { Probabilities = SeriesProbabilities.Ordinal });
        var multinomial = SeriesModel.Fit(rows, Plain with { Probabilities = SeriesProbabilities.Multinomial });
        Assert.Equal(ordinal.Coefficients["x"].Estimate, multinomial.Coefficients["x@yes"].Estimate, 1e-7);
        Assert.Equal(-ordinal.Coefficients["no|yes"].Estimate, multinomial.Coefficients["(Intercept)@yes"].Estimate, 1e-7);
    }

    [Theory, InlineData(SeriesProbabilities.Ordinal), InlineData(SeriesProbabilities.Multinomial)]
    public void Constant_probabilities_are_flat_but_reach_the_normal_maximum(SeriesProbabilities kind)
    {
        var fit = SeriesModel.Fit(Series.Table, new("y ~ 1", "t") { Probabilities = kind, Correlation = SeriesCorrelation.Independent });
        var variance = Series.Y.Average(y => Math.Pow(y - Series.Y.Average(), 2));
        Assert.True(fit.Converged);
        Assert.Equal(-60 * (Math.Log(2 * Math.PI * variance) + 1), fit.LogLikelihood, 1e-7);
        Assert.Contains(fit.Notices, notice => notice.Code == SeriesNoticeCodes.FlatDirections);
    }

    [Fact]
    public void Missing_rows_are_gaps_and_aliased_columns_are_named()
    {
        var gappy = Series.Table.With(Column.Of("y", Series.Y.Select((y, row) => row == 9 ? double.NaN : y)));
        var fit = SeriesModel.Fit(gappy, new("y ~ x + I(2 * x)", "t"));
        Assert.Equal(SeriesModel.Fit(Series.Where(row => row != 9).Table, Plain).LogLikelihood, fit.LogLikelihood, 1e-9);
        Assert.Superset(new HashSet<string> { NoticeCodes.RowsDropped, NoticeCodes.Aliased }, fit.Notices.Select(n => n.Code).ToHashSet());
        Assert.True(double.IsNaN(fit.Predict(new Table(Column.Of("x", [double.NaN]))).Numbers("P(=10)")[0]));
    }

    [Fact]
    public void Separation_is_no_maximum()
    {
        var rows = Series.Table.With(Column.Of("y", Series.X.Select(x => x > 0 ? 1 : 0)));
        var fit = SeriesModel.Fit(rows, Plain with { Probabilities = SeriesProbabilities.Ordinal });
        Assert.Equal(FitStatus.Separated, fit.Convergence.Status);
        Assert.Contains(fit.Notices, notice => notice.Code == NoticeCodes.Separation);
    }

    [Fact]
    public void One_patient_has_no_exchangeable_correlation()
    {
        var fit = SeriesModel.Fit(Series.Table, Plain with { Correlation = SeriesCorrelation.Exchangeable });
        Assert.Equal(SeriesModel.Fit(Series.Table, Plain with { Correlation = SeriesCorrelation.Independent }).LogLikelihood,
            fit.LogLikelihood, 1e-7);
        Assert.Contains(fit.Notices, notice => notice.Code == NoticeCodes.Boundary);
    }

    [Theory]
    [InlineData("t,y\n1,1\n5,2\n5,3", "y ~ 1", "'t' 5 is repeated, at line 3")]
    [InlineData("t,y\n2024-02-01,1\n2024-02-01,2", "y ~ 1", "'t' 2024-02-01 is repeated")]
    [InlineData("t,y\n1,1\n2.5,2", "y ~ 1", "2.5 at line 3")]
    [InlineData("t,y\n01/02/2024,1\n02/02/2024,2", "y ~ 1", "year first")]
    [InlineData("t,y\n1,low\n2,mid\n3,high", "y ~ 1", "--levels")]
    [InlineData("t,y\n1,1\n2,1", "y ~ 1", "only the level")]
    [InlineData("t,y\n1,1\n2,2\n3,1", "y ~ t", "4 parameters for 3 outcomes")]
    [InlineData("t,y\n1,1\n2,2", "y ~ (1 | t)", "--patient")]
    public void Bad_input_is_named(string csv, string formula, string expected)
    {
        var rows = Table.Read(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(csv)));
        Assert.Contains(expected, Assert.Throws<InputException>(() => SeriesModel.Fit(rows, new(formula, "t"))).Message);
    }

    [Fact]
    public void Any_short_series_gives_a_result_or_our_own_error()
    {
        var results = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new Numerics.RandomStream(seed);
            var series = DenseSeries.Simulate(random.Next(2, 25), random.Next(1, 4), seed, random.Uniform(-0.99, 0.99));
            var model = DenseSeries.Model((SeriesProbabilities)random.Next(3), (SeriesCorrelation)random.Next(3)) with
            {
                Formula = ((string[])["y ~ 0", "y ~ 1", "y ~ 0 + x", "y ~ x + factor(id)", "y ~ t + offset(900 * x)"])[random.Next(5)],
                Dispersion = ((string[])["0", "1", "x", "0 + t"])[random.Next(4)],
                Folds = random.Next(2) == 0 ? 3 : null,
                Adaptive = random.Next(10) == 0 ? new() { MostTerms = 1 } : null,
            };
            var error = Record.Exception(() =>
            {
                var fit = SeriesModel.Fit(series.Table, model);
                Assert.True(!fit.Converged || double.IsFinite(fit.LogLikelihood));
                Assert.NotEmpty(fit.Summary() + fit.ToJson());
                results += fit.Fitted().RowCount > 0 ? 1 : 0;
            });
            Assert.True(error is null or InputException, $"Seed {seed}: {error}");
        }
        Assert.InRange(results, 75, 150);
    }
}
