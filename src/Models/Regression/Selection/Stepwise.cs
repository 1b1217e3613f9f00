using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// Greedy selection of a formula's terms by AIC or BIC. It respects marginality: a term enters only after the terms that it
/// contains, and leaves only before them. A separated model counts at its likelihood's limit; one that did not converge is passed over.
/// </summary>
internal static class Stepwise
{
    // Smaller differences are rounding, and must not decide a step.
    private const double Tie = 1e-7;

    /// <summary>Searches among the terms of a model without random effects. The result's fit is a <see cref="RegressionFit"/>.</summary>
    public static StepwiseResult Select(
        Table data, ModelSpecification largest, StepwiseOptions options, IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Select(new Submodels(data, largest, RegressionModel.Refit), options, progress, cancellation);

    public static StepwiseResult Select(
        Submodels models, StepwiseOptions options, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        var (all, criterion) = (models.Terms, options.Criterion);
        var kept = WithMargins(all, options.Keep, "--keep");
        var current = options.From is null && options.Direction != StepDirection.Forward
            ? [.. all]
            : WithMargins(all, options.From, "--from");
        current.UnionWith(kept);
        double Score(FittedModel? fit) => fit is null or { Convergence.Status: FitStatus.NotConverged }
            ? double.PositiveInfinity
            : criterion.Of(fit);
        ModelSpecification Toggled(Term term) => models.With(all.Where(other => current.Contains(other) != (other == term)));
        bool MayMove(Term term) => current.Contains(term)
            ? options.Direction != StepDirection.Forward && !kept.Contains(term)
                && !current.Any(other => other != term && other.Contains(term))
            : options.Direction != StepDirection.Backward
                && all.All(other => other == term || !term.Contains(other) || current.Contains(other));

        var fit = models.Fit(models.With(all.Where(current.Contains)), cancellation);
        List<SelectionStep> steps = [new(null, false, fit.ParameterCount, fit.LogLikelihood, criterion.Of(fit))];
        HashSet<string> visited = [fit.Specification.Formula];
        List<string> failed = [];
        while (true)
        {
            // A model already left was worse than the present one, so it needs no second fit.
            Term[] moves = [.. all.Where(term => MayMove(term) && !visited.Contains(Toggled(term).Formula))
                .OrderBy(term => !current.Contains(term))];
            var tried = Threads.Map(moves.Length, k =>
            {
                var candidate = models.TryFit(Toggled(moves[k]), cancellation).Fit;
                return (Score: Score(candidate), Parameters: candidate?.ParameterCount);
            }, $"Step {Text.Number(steps.Count)}", progress, cancellation);
            failed.AddRange(moves.Where((_, k) => double.IsPositiveInfinity(tried[k].Score)).Select(term => Toggled(term).Formula));

            // A term whose columns are all aliased leaves first, since that costs nothing.
            var best = Enumerable.Range(0, moves.Length).FirstOrDefault(
                k => current.Contains(moves[k]) && tried[k].Parameters == fit.ParameterCount && tried[k].Score < Score(fit) + Tie, -1);
            for (var (k, isFree) = (0, best >= 0); k < moves.Length && !isFree; k++)
            {
                best = tried[k].Score < (best < 0 ? Score(fit) : tried[best].Score) - Tie ? k : best;
            }
            if (best < 0)
            {
                return new StepwiseResult(fit, criterion, steps, Notices(failed));
            }

            // Fitting the winner again costs less than holding every candidate's design.
            fit = models.Fit(Toggled(moves[best]), cancellation);
            visited.Add(fit.Specification.Formula);
            var added = !current.Remove(moves[best]) && current.Add(moves[best]);
            steps.Add(new SelectionStep(moves[best].Name, added, fit.ParameterCount, fit.LogLikelihood, criterion.Of(fit)));
        }
    }

    private static HashSet<Term> WithMargins(IReadOnlyList<Term> all, string? text, string option)
    {
        Term[] named = string.IsNullOrWhiteSpace(text) ? [] : [.. TermList.Parse(text).Terms.Select(wanted => wanted.FindIn(all, option))];
        return [.. all.Where(term => Array.Exists(named, other => other.Contains(term)))];
    }

    private static Notice[] Notices(List<string> failed) => failed.Count == 0 ? [] : [new Notice(
        NoticeCodes.NotConverged,
        $"The search passed over {Text.Count(failed.Distinct().Count(), "model")} that could not be fitted or did not converge, "
        + $"such as {Text.Quote(failed[0])}.")];
}
