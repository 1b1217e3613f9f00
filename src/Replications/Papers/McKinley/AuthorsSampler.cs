using Cutpoint.Bayesian;
using Cutpoint.Numerics;

namespace Cutpoint.Replications.McKinley;

/// <summary>
/// The paper's own sampler for three levels without selection: one parameter at a time, with steps of h = 1, and each slope's SD
/// sampled. It exists to measure one fault of the authors' package, and is no part of the library.
/// </summary>
/// <remarks>
/// A switch to non-proportional odds draws u ~ U(-h, h) and sets beta = (b + u, b - u), with Jacobian 2, and draws sigma_2 within h of
/// sigma_1. The switch back must be refused when that move could not have reached the present state. The package does not refuse it.
/// </remarks>
internal sealed class AuthorsSampler
{
    private const double H = 1;
    private readonly BayesianProblem problem;
    private readonly ChainLikelihood likelihood;
    private readonly RandomStream random;
    private readonly ChainState state;
    private readonly bool isFaulty;
    private readonly double xi;
    private readonly double[] origin, thresholds;
    private readonly Slopes[] columns;
    private double current;

    /// <summary>Starts a chain.</summary>
    /// <param name="problem">With given priors, on the columns as they stand.</param>
    /// <param name="start">The two thresholds, and a slope for each column.</param>
    /// <param name="isFaulty">Whether to leave out the refusal.</param>
    public AuthorsSampler(BayesianProblem problem, double[] start, bool isFaulty)
    {
        (this.problem, this.isFaulty, xi, origin) = (problem, isFaulty, problem.Options.SlopeSdMax!.Value, problem.Origin());
        (likelihood, random) = (new ChainLikelihood(problem), new RandomStream(problem.Options.Seed));
        state = new ChainState(new Configuration([], problem.Cuts), new double[problem.Size], []);
        (thresholds, columns) = (start[..2], Array.ConvertAll(start[2..], slope => Slopes.Common(slope, random.Uniform(0, xi))));
        current = LogRest();
    }

    /// <summary>Each column's share of iterations with non-proportional odds, after a tenth as many are discarded.</summary>
    public double[] Run(int iterations, CancellationToken cancellation)
    {
        var shares = new double[columns.Length];
        for (var i = -iterations / 10; i < iterations; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var k = 0; k < columns.Length; k++)
            {
                (random.Next(2) == 0 ? (Action<int>)Switch : UpdateSlopes)(k);
                UpdateSds(k);
                shares[k] += i >= 0 && columns[k].Differ ? 1 : 0;
            }
            UpdateThreshold(0);
            UpdateThreshold(1);
        }
        return Array.ConvertAll(shares, count => count / iterations);
    }

    private double Step() => random.Uniform(-H, H);

    private bool Accepts(double logRatio) => Math.Log(random.NextDouble()) < logRatio;

    private void UpdateSlopes(int k)
    {
        if (!columns[k].Differ)
        {
            Offer(k, Slopes.Common(columns[k].First + (H * random.Normal()), columns[k].FirstSd), 0);
            return;
        }
        Offer(k, columns[k] with { First = columns[k].First + Step() }, 0);
        Offer(k, columns[k] with { Second = columns[k].Second + Step() }, 0);
    }

    private void Switch(int k)
    {
        var now = columns[k];
        var (low, high) = (Math.Max(0, now.FirstSd - H), Math.Min(xi, now.FirstSd + H));
        var logJacobianOverProposal = Math.Log(2 * 2 * H * (high - low));
        if (!now.Differ)
        {
            var u = Step();
            Offer(k, new Slopes(true, now.First + u, now.First - u, now.FirstSd, random.Uniform(low, high)), logJacobianOverProposal);
        }
        else if (isFaulty || (Math.Abs(now.First - now.Second) < 2 * H && now.SecondSd > low && now.SecondSd < high))
        {
            Offer(k, Slopes.Common((now.First + now.Second) / 2, now.FirstSd), -logJacobianOverProposal);
        }
    }

    private void UpdateSds(int k)
    {
        double Update(double slope, double sd) =>
            sd + Step() is var next && next > 0 && next < xi && Accepts(LogPrior(slope, next) - LogPrior(slope, sd)) ? next : sd;
        var now = columns[k];
        columns[k] = now with { FirstSd = Update(now.First, now.FirstSd), SecondSd = now.Differ ? Update(now.Second, now.SecondSd) : 0 };
    }

    // The step is cut off at the ordering constraint, so the ratio holds the lengths of the two intervals.
    private void UpdateThreshold(int cut)
    {
        Load();
        var (before, slack, towards) = (thresholds[cut], problem.Ordering.Slack(state.Beta, 0), cut == 0 ? 1 : -1);
        var step = random.Uniform(-H, Math.Min(H, slack));
        thresholds[cut] += towards * step;
        if (!Settle(Math.Log((H + Math.Min(H, slack)) / (H + Math.Min(H, slack - step)))))
        {
            thresholds[cut] = before;
        }
    }

    private void Offer(int k, Slopes proposal, double logProposalRatio)
    {
        (var before, columns[k]) = (columns[k], proposal);
        columns[k] = Settle(logProposalRatio + LogPrior(proposal) - LogPrior(before)) ? proposal : before;
    }

    private bool Settle(double logRatio)
    {
        var proposed = LogRest();
        var accepted = Accepts(logRatio + proposed - current);
        current = accepted ? proposed : current;
        return accepted;
    }

    private double LogPrior(double slope, double sd) => Link.Probit.LogDensity(slope / sd) - Math.Log(sd * xi);

    private double LogPrior(Slopes slopes) =>
        LogPrior(slopes.First, slopes.FirstSd) + (slopes.Differ ? LogPrior(slopes.Second, slopes.SecondSd) : 0);

    // All but the slopes' prior.
    private double LogRest()
    {
        Load();
        return problem.Prior.LogThresholds(state.Beta) is var prior && double.IsFinite(prior) ? prior + likelihood.Evaluate(state) : prior;
    }

    private void Load()
    {
        for (var cut = 0; cut < 2; cut++)
        {
            state.Beta[cut * problem.Width] = thresholds[cut];
            for (var k = 0; k < columns.Length; k++)
            {
                var slope = state.Beta[problem.Slope(k, cut)] =
                    -(cut == 0 ? columns[k].First : columns[k].Second) * problem.Covariates[k].Spread;
                state.Beta[cut * problem.Width] -= origin[k + 1] * slope;
            }
        }
    }

    private readonly record struct Slopes(bool Differ, double First, double Second, double FirstSd, double SecondSd)
    {
        public static Slopes Common(double slope, double sd) => new(false, slope, slope, sd, 0);
    }
}
