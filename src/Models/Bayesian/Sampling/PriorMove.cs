using Cutpoint.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>
/// Offers a fresh model and coefficients from the prior, so that the likelihood's ratio alone decides. It serves when the data say
/// little or nothing: wide slopes then push the thresholds far into their prior's tail, where no normal approximation reaches.
/// </summary>
internal sealed class PriorMove(Target target, RandomStream random)
{
    private readonly BayesianProblem problem = target.Problem;

    /// <summary>The new state, or null if it is refused.</summary>
    public ChainState? Apply(ChainState state)
    {
        var model = state.Model;
        foreach (var _ in problem.Terms)
        {
            model = Redraw(model, problem.Terms[random.Next(problem.Terms.Length)]);
        }
        var slopes = target.EachSlope(model, (prior, _) => prior.Draw(random));
        var proposal = new ChainState(model, model.Expand(slopes), state.Effects) { LogSd = state.LogSd };
        problem.Prior.DrawThresholds(proposal.Beta, random);
        return double.IsFinite(problem.Prior.LogThresholds(proposal.Beta))
            && Math.Log(random.NextDouble()) < target.Likelihood.Evaluate(proposal) - target.Likelihood.Evaluate(state) ? proposal : null;
    }

    // Uniform over the term's permitted states, given the other terms'. Such steps in random order are reversible under the models' prior.
    private Configuration Redraw(Configuration model, TermGroup term)
    {
        bool IsPresent(int covariate) => model[covariate] != ColumnState.Excluded;
        var waysIn = problem.Covariates[term.Covariates[0]].Fixed is null ? Math.ScaleB(1, term.Covariates.Length) : 1;
        var mayLeave = problem.Options.Select && !Array.Exists(term.Interactions, IsPresent);
        var isOut = !Array.TrueForAll(term.Margins, IsPresent) || (mayLeave && random.NextDouble() * (waysIn + 1) < 1);
        return model.With(term.Covariates, k => isOut ? ColumnState.Excluded : problem.Covariates[k].DrawState(random));
    }
}
