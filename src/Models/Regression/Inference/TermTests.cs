using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>Tests of whole terms.</summary>
public static class TermTests
{
    /// <summary>
    /// Tests each term of the formula, then each of the scale, after all the terms that do not contain it (type II; Fox 2016).
    /// For a term in no interaction, that is R's <c>drop1</c>. No test depends on which level of a factor is the baseline.
    /// </summary>
    /// <param name="fit">The model with every term.</param>
    /// <param name="method">Likelihood ratio, which refits on the same rows, or Wald, which does not refit.</param>
    /// <param name="progress">Hears of the terms tested.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">The method is the score, or the likelihood ratio for a fit with robust errors.</exception>
    public static IReadOnlyList<HypothesisTest> TestTerms(
        this FittedModel fit, TestMethod method = TestMethod.LikelihoodRatio, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        var source = fit.Source;
        var terms = source.Roles.Where(role => role.Term is not null).DistinctBy(role => (role.Kind, role.Term!.Key)).ToList();
        if (method == TestMethod.Wald)
        {
            return terms.ConvertAll(term => Wald(fit, source.Roles, term));
        }
        if (method != TestMethod.LikelihoodRatio)
        {
            throw new InputException("Terms are tested by the likelihood ratio or by Wald's method. Choose one of those.");
        }
        fit.RefuseIfRobust("Likelihood-ratio tests", "--tests wald");
        var models = source.Submodels(fit);
        return Threads.Map(terms.Count, k => LikelihoodRatio(fit, models, terms[k], cancellation), "Testing terms", progress, cancellation);
    }

    private static string Name(CoefficientRole role) => role.Kind == CoefficientKind.Scale ? $"scale({role.Term!.Name})" : role.Term!.Name;

    private static HypothesisTest LikelihoodRatio(FittedModel fit, Submodels models, CoefficientRole role, CancellationToken cancellation)
    {
        var (term, inScale) = (role.Term!, role.Kind == CoefficientKind.Scale);
        var all = inScale ? models.Scale.Terms : models.Terms;
        (FittedModel? Fit, string? Failure) Only(List<Term> kept) =>
            kept.Count == all.Count ? (fit, null) : models.TryFit(inScale ? models.With(scale: kept) : models.With(kept), cancellation);

        var larger = Only([.. all.Where(other => other.Key == term.Key || !other.Contains(term))]);
        var smaller = Only([.. all.Where(other => !other.Contains(term))]);
        return (smaller.Failure ?? larger.Failure) is { } failure
            ? HypothesisTest.Unavailable(Name(role), TestMethod.LikelihoodRatio, failure)
            : HypothesisTest.Between(Name(role), smaller.Fit!, larger.Fit!);
    }

    // The statistic of the term with those that contain it, less theirs alone.
    private static HypothesisTest Wald(FittedModel fit, IReadOnlyList<CoefficientRole> roles, CoefficientRole role)
    {
        var own = Enumerable.Range(0, roles.Count)
            .Where(k => roles[k].Kind == role.Kind && roles[k].Term?.Contains(role.Term!) == true
                && !double.IsNaN(fit.Coefficients[k].Estimate))
            .ToLookup(k => roles[k].Term!.Key == role.Term!.Key, k => new LinearForm([k], [1]));
        return HypothesisTest.Wald(Name(role), fit, [.. own[false], .. own[true]], given: own[false].Count());
    }
}
