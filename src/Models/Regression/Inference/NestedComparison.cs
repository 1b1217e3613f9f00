namespace Cutpoint;

/// <summary>Tests of a model against a larger one that contains it, as R's <c>anova</c> gives.</summary>
public sealed class NestedComparison
{
    /// <summary>Compares two fits to the same rows, in either order. <see cref="Model.Compare"/> makes such fits.</summary>
    /// <exception cref="InputException">Neither model is a special case of the other, or their data differ.</exception>
    public NestedComparison(FittedModel one, FittedModel other)
    {
        (Smaller, Larger) = one.ParameterCount <= other.ParameterCount ? (one, other) : (other, one);
        var obstacle = Containment.Obstacle(Smaller, Larger);
        if (obstacle is not null || one.ParameterCount == other.ParameterCount)
        {
            throw new InputException(
                $"The models are not nested: {obstacle ?? "they are the same model"}. To test, make one a special case "
                + "of the other on the same rows; otherwise compare their AIC or BIC.");
        }
        const string Name = "larger against smaller";
        var fewerVariances = Larger.RandomEffects.Count > Smaller.RandomEffects.Count;
        LikelihoodRatio = Larger.Outcome.Sandwich is not null
            ? HypothesisTest.Unavailable(
                Name, TestMethod.LikelihoodRatio, "it takes the likelihood as true, which robust standard errors do not")
            : HypothesisTest.Between(Name, Smaller, Larger)
                .Noting(fewerVariances
                    ? "a variance of zero is on the boundary, so p is too large (twice too large for a single variance)" : null);
        Wald = WaldTest(Name, Smaller, Larger);
    }

    /// <summary>The fit with fewer parameters.</summary>
    public FittedModel Smaller { get; }

    /// <summary>The fit with more.</summary>
    public FittedModel Larger { get; }

    /// <summary>The likelihood-ratio test.</summary>
    public HypothesisTest LikelihoodRatio { get; }

    /// <summary>The Wald test, from the larger fit's covariance, which may be robust.</summary>
    public HypothesisTest Wald { get; }

    private (string Role, FittedModel Fit)[] Both => [("smaller", Smaller), ("larger", Larger)];

    private IEnumerable<Notice> Notices => Larger.Notices.Union(Smaller.Notices);

    /// <summary>The two models and the tests, for people.</summary>
    public string Summary() =>
        string.Concat(
            Both.Select(model => $"{model.Role + ":",-9}{Text.Printable(model.Fit.Specification.Formula + Differences(model.Fit))}\n"))
        + "\n" + TextTable.Write(
            ["Model", "Parameters", "Log-likelihood", "AIC", "BIC"],
            Both.Select(model => new[]
            {
                model.Role, Text.Number(model.Fit.ParameterCount), TextTable.Fixed(model.Fit.LogLikelihood, 4),
                TextTable.Fixed(model.Fit.Aic, 2), TextTable.Fixed(model.Fit.Bic, 2),
            }))
        + Sections.Tests("Test", "tests", [LikelihoodRatio with { Name = "likelihood ratio" }, Wald with { Name = "Wald" }],
            showMethod: false).Text
        + FitSummary.Notices(Notices);

    /// <summary>The two fits and the tests, as <c>cutpoint compare --json</c> prints them.</summary>
    public string ToJson() => Json.Document(json =>
    {
        foreach (var (role, fit) in Both)
        {
            json.WriteStartObject(role);
            fit.WriteJson(json);
            json.WriteEndObject();
        }
        Sections.Tests("Test", "tests", [LikelihoodRatio, Wald], showMethod: false).WriteJson(json);
        json.Warnings(Notices);
    });

    /// <summary>The Wald test between fits that are known to be nested.</summary>
    internal static HypothesisTest WaldTest(string name, FittedModel smaller, FittedModel larger)
    {
        var test = Containment.DiffersByCoefficients(smaller, larger)
            ? HypothesisTest.Wald(name, larger, Containment.Restrictions(smaller, larger))
            : null;
        return test is not null && (test.DegreesOfFreedom == larger.ParameterCount - smaller.ParameterCount
            || (double.IsNaN(test.Statistic) && test.Note != HypothesisTest.NothingToTest))
            ? test
            : HypothesisTest.Unavailable(
                name, TestMethod.Wald, "the smaller model does not just set free coefficients of the larger to zero or equal");
    }

    private string Differences(FittedModel fit)
    {
        (string Name, Func<ModelSpecification, string> Value)[] options =
        [
            ("link", model => model.Link.Name),
            ("nonparallel", model => model.NonParallel ?? (model.Ratio == Ratio.Reference ? "all" : "none")),
            ("thresholds", model => ModelOption.NameOf(model.Thresholds)),
            ("scale", model => model.Scale ?? "none"),
            ("nests", model => model.Nests is null ? "none" : string.Join(", ", model.Nests.Select(nest => nest.Name))),
        ];
        return string.Concat(options.Where(option => option.Value(Smaller.Specification) != option.Value(Larger.Specification))
            .Select(option => $", {option.Name}: {option.Value(fit.Specification)}"));
    }
}
