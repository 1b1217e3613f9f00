using Cutpoint.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>Where chains begin. They begin apart, and in different models, so that their agreement later means something.</summary>
internal static class StartingState
{
    /// <summary>A point near the mode of the full proportional-odds model without random intercepts, about two SDs out.</summary>
    public static ChainState Proportional(Target target, RandomStream random, CancellationToken cancellation)
    {
        var problem = target.Problem;
        var model = new Configuration(Array.ConvertAll(problem.Covariates, _ => ColumnState.Proportional), problem.Cuts);
        var state = new ChainState(model, new double[problem.Size], new double[problem.ClusterCount]);
        foreach (var (cut, share) in target.Likelihood.Kernel.Ratios(problem.Core.Design.Totals).Index())
        {
            state.Beta[cut * problem.Width] = target.Likelihood.Kernel.Link.Quantile(share);
        }
        if (!double.IsFinite(target.Marginal(state)))
        {
            throw new InputException("The sampler has no place to start: an observed level gets no probability. "
                + "Check the units of any offset, and whether a level has next to no weight.");
        }

        var sds = target.TypicalSlopeSds(model);
        for (var round = 0; ; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            var expansion = new Expansion(target, [state]);
            var shape = new Gaussian(model, expansion.Marginal(Expansion.Rung(state)).Precision, sds);
            var (value, gradient, _) = target.Conditional(state, sds, expansion);
            ChainState Towards(double[] step, double least) =>
                Halve(state, model.Expand(shape.Colour(step)), next => target.Conditional(next, sds, expansion).Value > least);

            var newton = shape.Whiten(gradient);
            if (round == 50 || Lanes.Dot(newton, newton) < 0.1)
            {
                return Towards(Array.ConvertAll(newton, _ => 2 * random.Normal()), value - (10 * model.Count));
            }
            state = Towards(newton, value);
        }
    }

    /// <summary>Gives each column a state at random, keeping its equal slopes, and brings in the random intercepts.</summary>
    public static void Scatter(ChainState state, BayesianProblem problem, RandomStream random)
    {
        state.Model = state.Model.With([.. Enumerable.Range(0, problem.Covariates.Length)], k => problem.Covariates[k].DrawState(random));
        if (problem.Clusters is not null)
        {
            state.LogSd = random.Uniform(-1.5, 0.5);
            for (var g = 0; g < state.Effects.Length; g++)
            {
                state.Effects[g] = 0.1 * random.Normal();
            }
        }
    }

    private static ChainState Halve(ChainState state, double[] step, Func<ChainState, bool> isGood)
    {
        for (var length = 1.0; length > 1e-12; length /= 2)
        {
            var next = state.Copy();
            Lanes.AddScaled(next.Beta, length, step);
            next.Model.Conform(next.Beta);
            if (isGood(next))
            {
                return next;
            }
        }
        return state;
    }
}
