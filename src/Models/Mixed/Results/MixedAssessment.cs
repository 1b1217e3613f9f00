using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>Turns the end of a mixed model's search into estimates, standard errors, a status and notices.</summary>
internal static class MixedAssessment
{
    /// <summary>Assesses a search.</summary>
    /// <param name="problem">The model.</param>
    /// <param name="best">The end of the search.</param>
    /// <param name="separation">The fixed part's notice of separation, which random effects do not cure.</param>
    /// <param name="modes">The conditional modes.</param>
    public static (FitOutcome Outcome, RandomTermEstimate[] Terms) Assess(MixedProblem problem, Maximum best, Notice? separation,
        TermModes[] modes)
    {
        var covariance = new Covariance(best.Evaluation.Information, best.Active);
        var (coefficients, between) =
            FitAssessment.Coefficients(problem.Fixed.Structure.Names, problem.Fixed.Map.Forms, best.Point, covariance);
        var terms = new RandomTermEstimate[modes.Length];
        List<Notice> notices = [.. problem.Fixed.Notices];
        foreach (var (t, term) in problem.Terms.Index())
        {
            int[] effects = [.. Enumerable.Range(0, term.Size)];
            var errors = Array.ConvertAll(effects, effect =>
                term.StandardDeviation(effect, best.Point) is ( > 0, var gradient) ? covariance.StandardError(gradient) : double.NaN);
            terms[t] = new RandomTermEstimate(term.Coding, Array.ConvertAll(effects, effect => term.Loadings(effect, best.Point)), errors,
                modes[t]);
            if (Array.Exists(effects, effect => best.Point[term.Index(effect, effect)] == 0))
            {
                notices.Add(Boundary(terms[t]));
            }
        }

        separation ??= problem.SeparatingGroup is not { } group ? null : new Notice(NoticeCodes.Separation,
            $"Within each level of {Text.Quote(group)} every response is the same, so the likelihood keeps rising with its variance, and "
            + "any maximum belongs to the approximation alone. Keep one row for each level, and leave the term out.");
        if (separation is not null || !best.Settled)
        {
            notices.Add(separation ?? NotConverged(best, problem.Fixed.Structure.Specification));
        }
        if (problem.HasJumps)
        {
            notices.Add(new Notice(
                NoticeCodes.NotSmooth, "The Laplace link has a corner, so the integrated likelihood is approximated with small "
                + "jumps. The estimates are where its slope vanishes, to a tenth of a standard error; tests and intervals are rough."));
        }
        if (best.Active.Count > 0)
        {
            notices.Add(FitAssessment.OrderingConstraint(best));
        }
        var status = separation is not null ? FitStatus.Separated : best.Settled ? FitStatus.Converged : FitStatus.NotConverged;
        var convergence = new Convergence(status, best.Iterations, Lanes.Largest(best.Evaluation.Gradient), covariance.ConditionNumber);
        var observations = problem.Fixed.Design.Observations;
        return (new FitOutcome(coefficients, best.Value, observations, problem.ParameterCount, convergence, notices, between)
        {
            Root = index => problem.Fixed.Map.Forms[index] is { } form ? covariance.Root(form) : null,
        }, terms);
    }

    private static Notice Boundary(RandomTermEstimate term) => new(NoticeCodes.Boundary, term.StandardDeviations.All(sd => sd == 0)
        ? $"The variance of {Text.Quote(term.Coding.Term.Source)} is estimated as zero: its levels differ no more than chance would make "
            + "them. The other estimates are those of the model without the term."
        : $"The covariance of {Text.Quote(term.Coding.Term.Source)} is singular: a variance is zero or a correlation is one. "
            + "This is the maximum, but a term with fewer effects may fit as well.");

    private static Notice NotConverged(Maximum end, ModelSpecification model) => new(NoticeCodes.NotConverged,
        end.Converged ? "The likelihood is flat in some direction, so these estimates are not a unique maximum. Check that no two random "
            + "terms group the rows alike, that levels have several rows, and that a column with a random slope varies within levels."
        : FitAssessment.NotConverged(end, []).Message + (model.Link.IsLogConcave ? ""
            : " Under a link with heavy tails, a level's effect can have two modes, and the approximation fails where they merge."));
}
