using Cutpoint.Replications;
using static Cutpoint.Tests.UserStudy;

namespace Cutpoint.Tests;

/// <summary>Tables from R, described wrongly on purpose. The diagnosis must name the mistake, and must not excuse it.</summary>
public class DiagnosisTests
{
    private const string Housing = """ "data": "housing.csv", "formula": "Sat ~ Infl + Type + Cont", "levels": "Low,Medium,High" """;

    [Theory]
    [InlineData("wine-logit", Wine + """, "sign": "plus" """, "sign")]
    [InlineData("wine-probit", Wine, "link")]
    [InlineData("wine-probit", Wine + """, "sign": "plus" """, "link,sign")]
    [InlineData("wine-logit", Wine + """, "ratio": "adjacent" """, "ratio")]
    [InlineData("wine-logit", Wine + """, "information": "expected" """, "information")]
    [InlineData("wine-cloglog", Wine + """, "link": "cloglog", "levels": "5,4,3,2,1" """, "order")]
    [InlineData("wine-logit", """ "data": "wine.csv", "formula": "rating ~ factor(temp, ref = 'warm') + contact" """, "baseline")]
    [InlineData("housing-weights", Housing, "weights")]
    [InlineData("housing-reference", Housing + """, "weights": "Freq", "ratio": "reference", "reference": "Low" """, "baseline")]
    [InlineData("wine-judge-quadrature", """ "data": "wine.csv", "formula": "rating ~ temp + contact + (1 | judge)" """, "quadrature")]
    [InlineData("travel-all", Travel + "\"train\"", "baseline")]
    public void The_cause_is_named(string peer, string fit, string codes)
    {
        var result = Run(fit, FromR(peer));

        Assert.Equal(codes, string.Join(',', result.Hints.Select(hint => hint.Code).Distinct().Order()));
        Assert.Contains(result.Values, value => value.Verdict == Verdict.Differs);
        Assert.False(result.IsAsRecorded);
    }

    [Fact]
    public void Intercepts_are_told_from_thresholds()
    {
        var rows = WineLogit.Replace(",-1.344", ",1.344").Replace(",1.251", ",-1.251").Replace(",3.4", ",-3.4").Replace(",5.0", ",-5.0");

        Assert.Contains("intercepts in place of thresholds", Assert.Single(Run(Wine, rows).Hints).Message);
    }

    [Theory]
    [InlineData("lower,temp[warm],1.51\nupper,temp[warm],3.60")]
    [InlineData("oddsRatio,temp[warm],12.2\nlower,temp[warm],4.53\nupper,temp[warm],36.4")]
    public void Profile_intervals_are_told_from_Wald_intervals(string fromConfintOfClm)
    {
        Assert.Equal("intervals", Assert.Single(Run(Wine, fromConfintOfClm).Hints).Code);
        Assert.Empty(Run(Wine + """, "intervals": "profile" """, fromConfintOfClm).Surprises());
    }

    [Fact]
    public void Ignored_weights_are_found()
    {
        // Every cell of the table appears once, so without its counts nothing has an effect and the thresholds are logit(1/3) and
        // logit(2/3).
        var result = Run(
            Housing + """, "weights": "Freq" """, "estimate,Low|Medium,-0.693\nestimate,Medium|High,0.693\nestimate,Cont[Low],0.000");

        Assert.Equal("weights", Assert.Single(result.Hints).Code);
    }

    [Fact]
    public void A_misprint_is_measured_in_standard_errors()
    {
        // With the other coefficients free, moving one estimate by 0.5287 is moving it by about one standard error.
        var hint = Assert.Single(Run(Wine, "estimate,temp[warm],3.032").Hints);

        Assert.Equal("not-a-maximum", hint.Code);
        Assert.Matches(@"by (0\.9\d|1\.0) standard errors", hint.Message);
    }

    [Fact]
    public void A_difference_is_explained_only_where_it_is_recorded_and_shown()
    {
        var verdicts = Run(Wine,
            "estimate,temp[warm],2.506,explained\nestimate,contact[yes],1.531\nstandardError,temp[warm],0.95,explained")
            .Values.Select(value => value.Verdict);

        Assert.Equal([Verdict.Explained, Verdict.Differs, Verdict.Differs], verdicts);
    }

    [Fact]
    public void A_recorded_difference_that_has_gone_away_fails() =>
        Assert.False(Run(Wine, "estimate,temp[warm],2.503,explained").IsAsRecorded);

    [Theory]
    [InlineData("estimate,x,0.50\nstandardError,x,0.25\nz,x,2.04\np,x,0.041\nlogLikelihood,,-100.0\naic,,206.0", 0)]
    [InlineData("estimate,x,0.50\nstandardError,x,0.25\nz,x,2.10", 1)]
    [InlineData("z,x,2.00\np,x,0.023", 1)]
    [InlineData("z,x,2.00\np,x,<.01", 1)]
    [InlineData("estimate,x,0.50\noddsRatio,x,1.75", 1)]
    [InlineData("logLikelihood,,-100.0\naic,,207.0", 1)]
    public void A_table_without_data_is_checked_against_itself(string rows, int contradictions)
    {
        var result = Run("", rows);

        Assert.All(result.Values, value => Assert.Equal(Verdict.Unavailable, value.Verdict));
        Assert.Equal(Enumerable.Repeat("inconsistent", contradictions), result.Hints.Select(hint => hint.Code));
    }

    /// <summary>The values that R gives for a model of the certification study, as a paper would print them.</summary>
    internal static string FromR(string fit) => string.Join('\n', StudyFolder.Bundled("certification").ReadCells("peers.csv").Rows
        .Select(row => row.Cells).Where(cells => cells[0] == fit)
        .Select(cells => $"{cells[2]},{cells[3]},{Text.Number(PrintedNumber.Parse(cells[4]).Value, "F3")}"));
}
