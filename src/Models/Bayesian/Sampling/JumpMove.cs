using Cutpoint.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>
/// Reversible jumps (Green 1995): a term in or out, and a column between proportional and non-proportional.
/// All permitted models are equally probable beforehand, so their prior cancels.
/// </summary>
internal sealed class JumpMove(Target target, Expansion expansion, RandomStream random)
{
    private const int MostCached = 2_000_000;
    private readonly BayesianProblem problem = target.Problem;
    private readonly Dictionary<(string Smaller, string Larger, int Rung), Bridge> bridges = [];
    private int cached;
    private double? density;

    /// <summary>Offers each term, and then each column, one jump.</summary>
    public ChainState Apply(ChainState state)
    {
        density = null;
        foreach (var term in problem.Options.Select ? problem.Terms : [])
        {
            state = AddOrDrop(state, term);
        }
        for (var k = 0; k < problem.Covariates.Length; k++)
        {
            if (problem.Covariates[k].Fixed is null && state.Model[k] != ColumnState.Excluded)
            {
                var other = state.Model[k] == ColumnState.Proportional ? ColumnState.NonProportional : ColumnState.Proportional;
                state = Jump(state, state.Model.With([k], _ => other), logChoice: 0);
            }
        }
        return state;
    }

    private ChainState AddOrDrop(ChainState state, TermGroup term)
    {
        var model = state.Model;
        bool IsPresent(int covariate) => model[covariate] != ColumnState.Excluded;
        if (IsPresent(term.Covariates[0]))
        {
            return Array.Exists(term.Interactions, IsPresent)
                ? state
                : Jump(state, model.With(term.Covariates, _ => ColumnState.Excluded), LogChoice(model, term));
        }
        if (!Array.TrueForAll(term.Margins, IsPresent))
        {
            return state;
        }
        // A coin for each column would hardly ever offer a large factor as proportional throughout, so half the offers are that.
        var isPlain = random.Next(2) == 0;
        var larger = model.With(term.Covariates, k =>
            isPlain ? problem.Covariates[k].Fixed ?? ColumnState.Proportional : problem.Covariates[k].DrawState(random));
        return Jump(state, larger, LogChoice(larger, term));
    }

    // The log probability that adding the term offers these states.
    private double LogChoice(Configuration model, TermGroup term)
    {
        if (problem.Covariates[term.Covariates[0]].Fixed is not null)
        {
            return 0;
        }
        var byCoins = -term.Covariates.Length * LogMath.LogTwo;
        var isPlain = Array.TrueForAll(term.Covariates, k => model[k] == ColumnState.Proportional);
        return (isPlain ? LogMath.LogSum(byCoins, 0) : byCoins) - LogMath.LogTwo;
    }

    private ChainState Jump(ChainState state, Configuration model, double logChoice)
    {
        var proposal = state.Copy();
        proposal.Model = model;
        var logProposalRatio = model.Count > state.Model.Count
            ? -(Between(state.Model, model, state).Grow(proposal.Beta, random) + logChoice)
            : Between(model, state.Model, state).Shrink(proposal.Beta) + logChoice;
        model.Conform(proposal.Beta);

        // Where the posterior leans on the ordering, only a jump that keeps its distance from it can succeed.
        if (random.Next(4) == 0)
        {
            problem.Ordering.MatchSlack(proposal.Beta, state.Beta);
        }
        expansion.Follow(proposal, state.Beta);

        density ??= target.Marginal(state);
        var proposed = target.Marginal(proposal);
        if (!(Math.Log(random.NextDouble()) < proposed - density + logProposalRatio))
        {
            return state;
        }
        density = proposed;
        return proposal;
    }

    private Bridge Between(Configuration smaller, Configuration larger, ChainState state)
    {
        var key = (Smaller: smaller.Key, Larger: larger.Key, Rung: Expansion.Rung(state));
        if (!bridges.TryGetValue(key, out var bridge))
        {
            if (cached > MostCached)
            {
                bridges.Clear();
                cached = 0;
            }
            bridge = bridges[key] = new Bridge(target, smaller, larger, expansion.Marginal(key.Rung));
            cached += bridge.Footprint;
        }
        return bridge;
    }
}
