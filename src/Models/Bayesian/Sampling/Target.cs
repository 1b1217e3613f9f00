using Cutpoint.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>The log posterior at a given SD of the random intercepts, in the two forms that the moves need. One thread uses it.</summary>
internal sealed class Target(BayesianProblem problem)
{
    public BayesianProblem Problem => problem;

    public ChainLikelihood Likelihood { get; } = new(problem);

    /// <summary>With the slopes' SDs integrated out and all their constants kept, so that models can be compared.</summary>
    public double Marginal(ChainState state)
    {
        var sum = problem.Prior.LogThresholds(state.Beta);
        if (double.IsNegativeInfinity(sum))
        {
            return sum;
        }
        var model = state.Model;
        for (var p = problem.Cuts; p < model.Count; p++)
        {
            sum += problem.Prior.Slopes[model.Covariate(p)].LogDensity(state.Beta[model.Coefficient[p]]);
        }
        return sum + Likelihood.Evaluate(state) - (0.5 * Lanes.Dot(state.Effects, state.Effects));
    }

    /// <summary>Given the slopes' SDs, with the gradient over the free parameters as the random intercepts follow them.</summary>
    public (double Value, double[] Gradient, double LogLikelihood) Conditional(ChainState state, double[] slopeSds, Expansion expansion)
    {
        double[] full = new double[problem.Size], scores = new double[problem.ClusterCount];
        var logLikelihood = Likelihood.Evaluate(state, full, scores);
        var value = logLikelihood + problem.Prior.LogThresholds(state.Beta, full) - (0.5 * Lanes.Dot(state.Effects, state.Effects));
        expansion.AddFollowing(state, scores, full);
        var gradient = state.Model.Gather(full);
        for (var p = problem.Cuts; p < gradient.Length; p++)
        {
            var z = state.Beta[state.Model.Coefficient[p]] / slopeSds[p];
            value -= 0.5 * z * z;
            gradient[p] -= z / slopeSds[p];
        }
        return (value, gradient, logLikelihood);
    }

    /// <summary>A value for each free slope of a model, from its prior and its coefficient's place. The thresholds get zeros.</summary>
    public double[] EachSlope(Configuration model, Func<SlopePrior, int, double> choose)
    {
        var values = new double[model.Count];
        for (var p = problem.Cuts; p < values.Length; p++)
        {
            values[p] = choose(problem.Prior.Slopes[model.Covariate(p)], model.Coefficient[p]);
        }
        return values;
    }

    /// <summary>The slopes' SDs with the hyperprior integrated out, which depend on no state.</summary>
    public double[] TypicalSlopeSds(Configuration model) => EachSlope(model, (prior, _) => prior.Sd);
}
