using static Cutpoint.Tests.OrdinalSample;

namespace Cutpoint.Tests;

/// <summary>The equivalences between (r, F, Z) models in León Velasco (2022), section 3.2.</summary>
public class TheoremTests
{
    public static TheoryData<Ratio, string> ReversibleRatios => Pairs(Ratio.Cumulative, Ratio.Adjacent);

    public static TheoryData<string> EveryLink => Links;

    // Proposition 3. For a symmetric link the mirror is the link itself, which is Proposition 2.
    [Theory]
    [MemberData(nameof(ReversibleRatios))]
    public void Reversing_the_levels_mirrors_the_link_and_negates_the_coefficients(Ratio ratio, string link) => Check(sample =>
    {
        var mirror = link switch { "cloglog" => "loglog", "loglog" => "cloglog", "nct:5,0.5" => "nct:5,-0.5", _ => link };
        var forward = Fit(sample.Table(), Model(ratio, link) with { NonParallel = "f" });
        var backward = Fit(sample.Table(), Model(ratio, mirror) with { NonParallel = "f", Levels = [.. sample.Labels.Reverse()] });

        Assert.Equal(forward.LogLikelihood, backward.LogLikelihood, 1e-8);
        Assert.Equal(-forward.Coefficients["x"].Estimate, backward.Coefficients["x"].Estimate, 1e-6);
        Assert.Equal(-forward.Coefficients["1|2"].Estimate, backward.Coefficients["2|1"].Estimate, 1e-6);
        Assert.Equal(-forward.Coefficients["f[b]@1"].Estimate, backward.Coefficients["f[b]@2"].Estimate, 1e-6);
    });

    [Theory]
    [MemberData(nameof(EveryLink))]
    public void Sequential_models_are_not_reversible(string link) => Check(sample =>
    {
        var model = Model(Ratio.Sequential, link);
        var backward = Fit(sample.Table(), model with { Levels = [.. sample.Labels.Reverse()] });

        Assert.NotEqual(Fit(sample.Table(), model).LogLikelihood, backward.LogLikelihood, 1e-4);
    });

    [Theory]
    [MemberData(nameof(EveryLink))]
    public void Only_the_multinomial_logit_is_invariant_when_the_reference_moves(string link) => Check(sample =>
    {
        var (model, labels) = (Model(Ratio.Reference, link), sample.Labels);
        var original = Fit(sample.Table(), model);
        var sameReference = Fit(sample.Table(), model with { Levels = [.. labels[1..^1], labels[0], labels[^1]] });
        var otherReference = Fit(sample.Table(), model with { Levels = [.. labels[1..], labels[0]] });

        AssertSameEstimates(original, sameReference);
        Assert.Equal(link == "logit", Math.Abs(original.LogLikelihood - otherReference.LogLikelihood) < 1e-7);
    });

    // Row j of the matrix A takes the difference between the reference model's coefficients j and j + 1.
    [Fact]
    public void The_adjacent_logit_is_the_reference_logit_through_the_matrix_A() => Check(sample =>
    {
        var reference = Fit(sample.Table(), Model(Ratio.Reference, "logit"));
        var adjacent = Fit(sample.Table(), Model(Ratio.Adjacent, "logit") with { NonParallel = "all", Sign = Sign.Plus });
        double At(string term, int level) => level == sample.Levels ? 0 : reference.Coefficients[$"{term}@{level}"].Estimate;

        Assert.Equal(reference.LogLikelihood, adjacent.LogLikelihood, 1e-8);
        for (var j = 1; j < sample.Levels; j++)
        {
            Assert.Equal(At("(Intercept)", j) - At("(Intercept)", j + 1), adjacent.Coefficients[$"{j}|{j + 1}"].Estimate, 1e-7);
            Assert.Equal(At("x", j) - At("x", j + 1), adjacent.Coefficients[$"x@{j}"].Estimate, 1e-7);
        }
    }, samples: 10);

    // Läärä and Matthews (1985): the slopes are equal, and exp(theta_j) accumulates.
    [Fact]
    public void The_parallel_sequential_and_cumulative_cloglog_models_are_one_model() => Check(sample =>
    {
        var sequential = Fit(sample.Table(), Model(Ratio.Sequential, "cloglog"));
        var cumulative = Fit(sample.Table(), Model(Ratio.Cumulative, "cloglog"));

        Assert.Equal(sequential.LogLikelihood, cumulative.LogLikelihood, 1e-8);
        Assert.Equal(sequential.Coefficients["x"].Estimate, cumulative.Coefficients["x"].Estimate, 1e-7);
        Assert.Equal(sequential.Coefficients["x"].StandardError, cumulative.Coefficients["x"].StandardError, 1e-7);
        for (var cut = 0; cut < sample.Levels - 1; cut++)
        {
            var hazard = sequential.Coefficients.Take(cut + 1).Sum(threshold => Math.Exp(threshold.Estimate));
            Assert.Equal(Math.Log(hazard), cumulative.Coefficients[cut].Estimate, 1e-7);
        }
    }, samples: 10);

    [Theory]
    [MemberData(nameof(EveryLink))]
    public void The_complete_sequential_model_is_a_binary_fit_for_each_step(string link) => Check(sample =>
    {
        var (data, total) = (sample.Table(), 0.0);
        var whole = Fit(data, Model(Ratio.Sequential, link) with { NonParallel = "all" });
        for (var j = 1; j < sample.Levels; j++)
        {
            var atRisk = data.Rows(Enumerable.Range(0, data.RowCount).Where(row => data.Numbers("y")[row] >= j));
            var step = Fit(atRisk.With(Column.Of("y", atRisk.Numbers("y").Select(y => y > j ? 1 : 0))), Model(Ratio.Cumulative, link));
            Assert.Equal(step.Coefficients["x"].Estimate, whole.Coefficients[$"x@{j}"].Estimate, 1e-6);
            Assert.Equal(step.Coefficients["x"].StandardError, whole.Coefficients[$"x@{j}"].StandardError, 1e-5);
            total += step.LogLikelihood;
        }
        Assert.Equal(total, whole.LogLikelihood, 1e-8);
    });

    // Invertibility: the ratio of the fitted probabilities, written out from its definition, gives back F(eta).
    [Theory]
    [MemberData(nameof(RatiosAndLinks), MemberType = typeof(OrdinalSample))]
    public void The_ratio_of_the_fitted_probabilities_is_the_link_at_the_predictor(Ratio ratio, string link) => Check(sample =>
    {
        var data = sample.Table();
        var fit = Fit(
            data, Model(ratio, link) with { Formula = "y ~ x + offset(o)", NonParallel = "none", Scale = "z", Sign = Sign.Minus });
        foreach (var (row, p) in fit.Probabilities(data).Take(20).Index())
        {
            Assert.Equal(1, p.Sum(), 1e-12);
            for (var j = 0; j < p.Length - 1; j++)
            {
                var r = ratio switch
                {
                    Ratio.Cumulative => p[..(j + 1)].Sum(),
                    Ratio.Sequential => p[j] / p[j..].Sum(),
                    Ratio.Adjacent => p[j] / (p[j] + p[j + 1]),
                    _ => p[j] / (p[j] + p[^1]),
                };
                var location = (fit.Coefficients["x"].Estimate * data.Numbers("x")[row]) + data.Numbers("o")[row];
                var scale = Math.Exp(fit.Coefficients["scale(z)"].Estimate * data.Numbers("z")[row]);
                Assert.Equal(Math.Exp(Link.Parse(link).LogCdf((fit.Coefficients[j].Estimate - location) / scale)), r, 1e-10);
            }
        }
    }, samples: 2);
}
