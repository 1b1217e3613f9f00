using Cutpoint.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>Updates the random intercepts and their SD.</summary>
internal sealed class ClusterMove(Target target, RandomStream random)
{
    public void Apply(ChainState state, Expansion expansion)
    {
        var current = ByCluster(state);
        UpdateEffects(state, expansion, current, pull: 1, spread: 1);
        // A walk, for a cluster that the normal approximation fits badly.
        UpdateEffects(state, expansion, current, pull: 0, spread: random.Uniform(0.1, 3));

        // The SD is updated twice (Yu and Meng 2011). Holding the intercepts fixed suits large clusters, and scaling them suits small.
        var (prior, start, squares) = (target.Problem.Prior, state.LogSd, Lanes.Dot(state.Effects, state.Effects));
        double GivenIntercepts(double logSd) =>
            prior.LogClusterSd(logSd) - (state.Effects.Length * logSd) - (0.5 * squares * Math.Exp(2 * (start - logSd)));
        state.LogSd = Slice(start, GivenIntercepts(start), GivenIntercepts, width: 3);
        Lanes.ShiftAndScale(state.Effects, 0, Math.Exp(start - state.LogSd));

        double GivenEffects(double logSd)
        {
            state.LogSd = logSd;
            return prior.LogClusterSd(logSd) + target.Likelihood.Evaluate(state);
        }
        // An SD near zero spreads its log over many units, and more under a gamma prior of small shape.
        var width = random.Next(3) == 0 ? Math.Max(8, 4 / target.Problem.Options.VarianceShape) : 3;
        state.LogSd = Slice(state.LogSd, prior.LogClusterSd(state.LogSd) + current.Terms.Sum(), GivenEffects, width);
    }

    private (double[] Terms, double[] Scores) ByCluster(ChainState state)
    {
        double[] terms = new double[state.Effects.Length], scores = new double[state.Effects.Length];
        target.Likelihood.Evaluate(state, null, scores, terms);
        return (terms, scores);
    }

    // Clusters are independent given the rest, so one pass over the rows judges a proposal for each.
    // With pull 1 it is centred on a Newton step, and with pull 0 on the present value.
    private void UpdateEffects(ChainState state, Expansion expansion, (double[] Terms, double[] Scores) current, int pull, double spread)
    {
        var (sd, proposal) = (state.Sd, state.Copy());
        double Precision(int g) => 1 + (sd * sd * expansion.ClusterCurvature[g]);
        double Centre(int g, double effect, double score) => effect + (pull * ((sd * score) - effect) / Precision(g));
        double LogOffer(int g, double to, double from, double score)
        {
            var distance = (to - Centre(g, from, score)) / spread;
            return -0.5 * Precision(g) * distance * distance;
        }

        for (var g = 0; g < state.Effects.Length; g++)
        {
            proposal.Effects[g] = Centre(g, state.Effects[g], current.Scores[g]) + (spread * random.Normal() / Math.Sqrt(Precision(g)));
        }
        var (terms, scores) = ByCluster(proposal);
        for (var g = 0; g < terms.Length; g++)
        {
            double from = state.Effects[g], to = proposal.Effects[g];
            var logRatio = terms[g] - current.Terms[g] + (0.5 * ((from * from) - (to * to)))
                + LogOffer(g, from, to, scores[g]) - LogOffer(g, to, from, current.Scores[g]);
            if (Math.Log(random.NextDouble()) < logRatio)
            {
                (state.Effects[g], current.Terms[g], current.Scores[g]) = (to, terms[g], scores[g]);
            }
        }
    }

    // Slice sampling by shrinkage (Neal 2003).
    private double Slice(double start, double startDensity, Func<double, double> logDensity, double width)
    {
        var level = startDensity + Math.Log(random.NextDouble());
        var left = start - (width * random.NextDouble());
        var right = left + width;
        for (var attempt = 0; attempt < 100; attempt++)
        {
            var next = random.Uniform(left, right);
            if (logDensity(next) > level)
            {
                return next;
            }
            (left, right) = next < start ? (next, right) : (left, next);
        }
        return start;
    }
}
