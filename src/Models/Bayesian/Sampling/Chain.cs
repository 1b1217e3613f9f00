using Cutpoint.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>One Markov chain. An iteration updates the random intercepts, offers the jumps, and moves within the model.</summary>
internal sealed class Chain
{
    private const int StatesPerExpansion = 8;
    private readonly Target target;
    private readonly RandomStream random;
    private readonly HamiltonianMove within;
    private readonly ClusterMove clusters;
    private readonly Action onIteration;
    private Expansion expansion;
    private JumpMove jumps;
    private PriorMove? fromPrior;
    private int priorMovesAccepted;
    private ChainState state;

    /// <summary>Starts, trains and tunes a chain. Nothing is tuned afterwards, so the draws that follow have the right law.</summary>
    public Chain(BayesianProblem problem, int number, Action onIteration, CancellationToken cancellation)
    {
        (target, random, this.onIteration) = (new Target(problem), new RandomStream(problem.Options.Seed, number), onIteration);
        (within, clusters) = (new HamiltonianMove(target, random), new ClusterMove(target, random));
        state = StartingState.Proportional(target, random, cancellation);
        (expansion, jumps) = Shape([state]);
        for (var i = 0; i < problem.Options.Training; i++)
        {
            state = within.Apply(state, expansion, tuning: 0.3).State;
            onIteration();
        }
        StartingState.Scatter(state, problem, random);
        fromPrior = problem.Options.AllowsPriorMove ? new PriorMove(target, random) : null;
        WarmUp(problem.Options.Warmup);
        // Any real amount of data refuses every draw from the prior, so the move stays only where it has been of use.
        fromPrior = priorMovesAccepted > 0 || problem.Options.PriorOnly ? fromPrior : null;
    }

    /// <summary>The next draw. The state is the chain's own, to be read at once.</summary>
    public (ChainState State, double[] SlopeSds, double LogLikelihood) Next(double tuning = 0)
    {
        if (state.Effects.Length > 0)
        {
            clusters.Apply(state, expansion);
        }
        if (fromPrior?.Apply(state) is { } fresh)
        {
            state = fresh;
            priorMovesAccepted++;
        }
        var draw = within.Apply(jumps.Apply(state), expansion, tuning);
        state = draw.State;
        onIteration();
        return draw;
    }

    // Each window ends with a new expansion about its later states, except the last, which settles the step size.
    private void WarmUp(int iterations)
    {
        var done = 0;
        foreach (var share in (double[])[0.02, 0.05, 0.1, 0.2, 0.4, 0.7, 1])
        {
            var end = (int)(share * iterations);
            var stride = Math.Max(1, (end - done) / (2 * StatesPerExpansion));
            var states = new List<ChainState>();
            for (; done < end; done++)
            {
                Next(tuning: share < 0.5 ? 0.3 : share < 1 ? 0.1 : 0.04);
                if (share < 1 && (end - done - 1) % stride == 0 && end - done <= stride * StatesPerExpansion)
                {
                    states.Add(state.Copy());
                }
            }
            if (states.Count > 0)
            {
                (expansion, jumps) = Shape(states);
            }
        }
    }

    private (Expansion, JumpMove) Shape(List<ChainState> states)
    {
        var shaped = new Expansion(target, states);
        return (shaped, new JumpMove(target, shaped, random));
    }
}
