using Cutpoint.Mixed;

namespace Cutpoint.Tests;

/// <summary>Worked examples. Values are from R's ordinal 2022.11-16 unless a test says otherwise.</summary>
public class MixedModelTests
{
    private const string Judges = "rating ~ temp + contact + (1 | judge)";
    private static readonly Table Wine = Repository.Data("wine.csv"), Soup = Repository.Data("soup.csv");

    /// <summary>Every group has the same rows, so the groups cannot differ.</summary>
    private static readonly Table Alike = new(
        Column.Of("y", Enumerable.Range(0, 48).Select(row => "112233232133"[row % 12] - '0')),
        Column.Of("x", Enumerable.Range(0, 48).Select(row => row % 12 / 6)),
        Column.Of("g", Enumerable.Range(0, 48).Select(row => row / 12)));

    [Fact]
    public void WineAgreesWithClmm()
    {
        var fit = Assert.IsType<MixedFit>(Model.Fit(Wine, new ModelSpecification(Judges)));
        Assert.Equal(-81.565413, fit.LogLikelihood, 2e-3);
        Assert.Equal(3.063005, fit.Coefficients["temp[warm]"].Estimate, 1e-3);
        Assert.Equal(1.131142, fit.RandomEffects[0].StandardDeviation, 1e-3);

        // ranef and condVar.
        var first = fit.RandomTerms[0].Modes.First();
        Assert.Equal("1", first.Level);
        Assert.Equal(1.696178, first.Mode, 1e-3);
        Assert.Equal(0.306745, first.Variance, 1e-3);
    }

    [Theory]
    [InlineData("SURENESS ~ DAY + (1 | RESP) + (1 | PRODID)", -2668.362207)]
    [InlineData("SURENESS ~ PROD + (1 | RESP/PROD)", -2664.984270)]
    [InlineData("SURENESS ~ PROD + (1 + PROD | RESP)", -2661.585370)]
    public void SoupAgreesWithClmm(string formula, double logLikelihood) =>
        Assert.Equal(logLikelihood, MixedModel.Fit(Soup, formula).LogLikelihood, 1e-3);

    [Fact]
    public void TheProfileIntervalAgreesWithClmm2()
    {
        // confint(profile(clmm2(nAGQ = 10))), which interpolates between 40 points.
        var interval = Assert.Single(MixedModel.Fit(Wine, new ModelSpecification(Judges) { Quadrature = 10 }).StandardDeviationIntervals());
        Assert.Equal(0.504874, interval.Lower, 2e-3);
        Assert.Equal(2.272266, interval.Upper, 2e-3);
    }

    [Fact]
    public void ASlopesProfileDoesNotDependOnTheBaseline()
    {
        // Changing the baseline changes the intercept's variance and the correlation, but only the sign of the slope.
        var intervals = MixedModel.Fit(Soup, "SURENESS ~ PROD + (1 + PROD | RESP)").StandardDeviationIntervals();
        var turned = MixedModel.Fit(Soup, "SURENESS ~ PROD + (1 + factor(PROD, ref = \"Test\") | RESP)").StandardDeviationIntervals();
        Assert.All(intervals, interval => Assert.InRange(interval.Estimate, interval.Lower + 0.1, interval.Upper - 0.1));
        Assert.Equal(intervals[1].Lower, turned[1].Lower, 1e-4);
        Assert.Equal(intervals[1].Upper, turned[1].Upper, 1e-4);
    }

    [Theory]
    [InlineData("y ~ x + (1 | g)")]
    [InlineData("y ~ x + (1 + x | g)")]
    public void AZeroVarianceIsAResult(string formula)
    {
        var (fit, without) = (MixedModel.Fit(Alike, formula), RegressionModel.Fit(Alike, "y ~ x"));
        Assert.True(fit.Converged);
        Assert.Equal(NoticeCodes.Boundary, Assert.Single(fit.Notices).Code);
        Assert.Equal(without.LogLikelihood, fit.LogLikelihood, 1e-8);
        Assert.Equal(without.Coefficients["x"].StandardError, fit.Coefficients["x"].StandardError, 1e-4);
        Assert.All(fit.StandardDeviationIntervals(), interval => Assert.True(interval is { Estimate: 0, Lower: 0, Upper: > 0.1 and < 10 }));
    }

    [Fact]
    public void TermsThatGroupTheRowsAlikeHaveNoUniqueMaximum()
    {
        var fit = MixedModel.Fit(Wine.With(Column.Of("twin", Wine.Numbers("judge"))), Judges + " + (1 | twin)");
        Assert.Contains(fit.Notices, notice => notice.Code == NoticeCodes.NotConverged && notice.Message.Contains("group the rows alike"));
    }

    [Fact]
    public void SeparationIsReported()
    {
        var data = Wine.With(Column.Of("top", Wine.Numbers("rating").Select(rating => rating == 5 ? 1 : 0)));
        Assert.Equal(FitStatus.Separated, MixedModel.Fit(data, "rating ~ top + (1 | judge)").Convergence.Status);
        Assert.Equal(FitStatus.Separated, MixedModel.Fit(data, "top ~ (1 | rating)").Convergence.Status);
    }

    [Fact]
    public void TheLaplaceLinksJumpsDoNotStopTheSearch()
    {
        var fit = MixedModel.Fit(Soup, new ModelSpecification("SURENESS ~ PROD + (PROD | RESP) + (1 | PRODID)") { Link = Link.Laplace });
        Assert.True(fit.Converged);
        Assert.Equal(NoticeCodes.NotSmooth, Assert.Single(fit.Notices).Code);
    }

    [Theory]
    [InlineData("rating ~ temp", "quadrature", "1", "no random term")]
    [InlineData("rating ~ (1 | judge) + (1 | bottle)", "quadrature", "5", "needs a single random term")]
    [InlineData("rating ~ (temp * contact | judge)", "quadrature", "50", "Use fewer nodes")]
    [InlineData("rating ~ (1 | judge) + (temp | judge)", "quadrature", "1", "(0 + x | g) is a slope without an intercept")]
    [InlineData("rating ~ (1 | I(0 * judge))", "quadrature", "1", "has only the level '0'")]
    [InlineData("rating ~ (1 + I(0 * bottle) | judge)", "quadrature", "1", "no variance of its own")]
    [InlineData(Judges, "information", "expected", "only the observed information")]
    [InlineData(Judges, "link", "auto", "Name a link")]
    public void WhatCannotBeFittedIsRefused(string formula, string option, string value, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() =>
            MixedModel.Fit(Wine, new ModelSpecification(formula).WithOption(option, value))).Message);

    [Fact]
    public void TooLargeACrossingIsRefusedBeforeItStarts()
    {
        // One chain through 60,000 levels of each factor.
        var rows = Enumerable.Range(0, 120_000);
        var chain = new Table(Column.Of("y", rows.Select(row => row % 3)), Column.Of("a", rows.Select(row => row / 2)),
            Column.Of("b", rows.Select(row => (row + 1) / 2)));
        Assert.Contains("28.8 GB of memory", Assert.Throws<InputException>(() => MixedModel.Fit(chain, "y ~ (1 | a) + (1 | b)")).Message);
    }

    [Fact]
    public void AFitCanBeCancelled() =>
        Assert.Throws<OperationCanceledException>(() =>
            MixedModel.Fit(Wine, new ModelSpecification(Judges), null, new CancellationToken(true)));
}
