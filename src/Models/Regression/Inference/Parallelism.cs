using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>Tests that a term has the same slope at every cut: for the cumulative logit, the assumption of proportional odds.</summary>
public static class Parallelism
{
    /// <summary>The name of the last test, which frees every term at once.</summary>
    public const string AllTerms = "(all terms)";

    /// <summary>A test for each term and then, if there are several, for all together. One that cannot be made says why.</summary>
    /// <remarks>
    /// A parallel term is compared with the model that frees it and the terms that it contains; a non-parallel one with the model
    /// that ties it and the terms that contain it. The test is the likelihood ratio. Where the freer model does not converge it is
    /// the score test, which needs no such fit; and for a fit with robust errors it is Wald's.
    /// </remarks>
    /// <exception cref="InputException">The fit is a choice model, which has no cuts.</exception>
    public static IReadOnlyList<HypothesisTest> TestParallelism(
        this FittedModel fit, IProgress<WorkProgress>? progress = null, CancellationToken cancellation = default)
    {
        var structure = fit.Source.RequireProblem("--parallelism").Structure;
        var models = fit.Source.Submodels(fit);
        var (terms, free) = (models.Terms, models.NonParallel);
        List<(string Name, HashSet<string> Tied, HashSet<string> Freed)> pairs = [.. terms.Select(term => free.Contains(term.Key)
            ? (term.Name, [.. free.Except(terms.Where(other => other.Contains(term)).Select(other => other.Key))], free)
            : (term.Name, free, free.Union(terms.Where(term.Contains).Select(other => other.Key)).ToHashSet()))];
        if (terms.Count > 1)
        {
            pairs.Add((AllTerms, [], [.. terms.Select(term => term.Key)]));
        }
        var obstacle = structure.Cuts == 1 ? "the response has two levels, so there is one cut and nothing to differ"
            : structure.Levels.Length > ModelLimits.Levels
                ? $"a slope for each cut is limited to {ModelLimits.Levels} levels of the response"
            : fit.Convergence.Status == FitStatus.NotConverged ? "the fit did not converge"
            : null;
        return Threads.Map(pairs.Count, k =>
        {
            var (name, tied, freed) = pairs[k];
            if (obstacle is not null)
            {
                return HypothesisTest.Unavailable(name, TestMethod.LikelihoodRatio, obstacle);
            }
            var (smaller, failure) = tied.SetEquals(free) ? (fit, null) : models.TryFit(models.With(nonParallel: tied), cancellation);
            var others = terms.Where(term => name != AllTerms && term.Name != name && freed.Except(tied).Contains(term.Key)).ToList();
            return smaller is null
                ? HypothesisTest.Unavailable(name, TestMethod.LikelihoodRatio, failure!)
                : Test(name, fit, smaller, freed.SetEquals(free) ? null : models.With(nonParallel: freed), models, cancellation)
                    .Noting(others.Count == 0 ? null : $"together with {Text.List(others.Select(term => term.Name))}");
        }, "Testing parallelism", progress, cancellation);
    }

    /// <summary>
    /// Rao's test with the expected information, or null where that is singular or the smaller fit is not an inner maximum.
    /// </summary>
    internal static HypothesisTest? Score(string name, RegressionFit smaller, Table rows, ModelSpecification freer)
    {
        var problem = Problem.Prepare(rows, freer);
        var likelihood = problem.CreateLikelihood();
        var point = problem.Map.ToParameters(Spread(smaller, problem.Structure));
        var restrictions = problem.Design.Size - smaller.Problem.Design.Size;
        if (!smaller.Converged || smaller.Maxima[0].Active.Count > 0 || restrictions < 1
            || CholeskyFactor.Of(likelihood.ExpectedInformation(point)!) is not { HasFlatDirection: false } factor)
        {
            return null;
        }
        var score = factor.Forward(likelihood.Evaluate(point).Gradient);
        return new HypothesisTest(name, TestMethod.Score, Lanes.Dot(score, score), restrictions);
    }

    // A null specification means that the freer model is the fit itself.
    private static HypothesisTest Test(
        string name, FittedModel fit, FittedModel smaller, ModelSpecification? freer, Submodels models, CancellationToken cancellation)
    {
        var (larger, failure) = freer is null ? (fit, null) : models.TryFit(freer, cancellation);
        if (larger is null)
        {
            return HypothesisTest.Unavailable(name, TestMethod.LikelihoodRatio, failure!);
        }
        if (fit.Outcome.Sandwich is { } sandwich)
        {
            return larger.Converged
                ? NestedComparison.WaldTest(name, smaller, freer is null ? fit : larger.WithRobustErrors(sandwich.Cluster, cancellation))
                : HypothesisTest.Unavailable(name, TestMethod.Wald, "the freer model has no trustworthy maximum, which robust errors need");
        }
        var test = HypothesisTest.Between(name, smaller, larger);
        return double.IsNaN(test.Statistic) && smaller is RegressionFit regression
            && Score(name, regression, models.Rows, larger.Specification) is { } score
            ? score.Noting(test.Note)
            : test;
    }

    // The smaller fit's coefficients in the freer structure, which has the same columns.
    private static double[] Spread(RegressionFit smaller, ModelStructure freer)
    {
        var (tied, known) = (smaller.Structure, Array.ConvertAll(smaller.Estimates, value => double.IsNaN(value) ? 0 : value));
        double[] spread = [.. known[..tied.Cuts], .. new double[freer.FirstScale - tied.Cuts], .. known[tied.FirstScale..]];
        for (var c = 0; c < tied.Location.Columns.Count; c++)
        {
            for (var cut = 0; cut < tied.Cuts; cut++)
            {
                spread[freer.Slope(c, cut)] = known[tied.Slope(c, cut)];
            }
        }
        return spread;
    }
}
