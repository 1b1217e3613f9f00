using Cutpoint.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>
/// The priors of McKinley, Morters and Wood (2015), on the sampler's coefficients. theta_1 is N(0, s²), and each later threshold is
/// N(0, s²) truncated where the ordering would break. Its normaliser depends on the slopes, so it never cancels.
/// </summary>
internal sealed class Prior
{
    public const double DefaultThresholdSd = 5, DefaultSlopeSdMax = 2.5;
    private readonly StochasticOrdering ordering;
    private readonly double[] origin;
    private readonly double shift, sd, shape, rate;
    private readonly int cuts;

    public Prior(BayesianProblem problem)
    {
        var options = problem.Options;
        (ordering, cuts, shape, rate) = (problem.Ordering, problem.Cuts, options.VarianceShape, options.VarianceRate);
        (sd, origin, shift) = options.ThresholdSd is { } given
            ? (given, problem.Origin(), problem.MeanOffset)
            : (DefaultThresholdSd, [1, .. new double[problem.Covariates.Length]], 0);
        Slopes = Array.ConvertAll(problem.Covariates, covariate =>
            ((options.SlopeSd ?? options.SlopeSdMax) * covariate.Spread ?? DefaultSlopeSdMax) is var scale and > 1e-60 and < 1e60
                ? new SlopePrior(scale, options.SlopeSd is null)
                : throw new InputException($"The slopes' prior is out of all proportion to {Text.Quote(covariate.Name)}, whose SD is "
                    + $"{Text.Number(covariate.Spread, "G3")}. Rescale the column, or leave the prior at its default."));
    }

    /// <summary>For each standardised covariate.</summary>
    public SlopePrior[] Slopes { get; }

    /// <summary>The thresholds' log density up to a constant, or minus infinity where the ordering breaks.</summary>
    /// <param name="beta">The coefficients.</param>
    /// <param name="gradient">If given, the gradient is added to it.</param>
    public double LogThresholds(double[] beta, double[]? gradient = null)
    {
        var sum = 0.0;
        for (var cut = 0; cut < cuts; cut++)
        {
            var z = Standardised(beta, cut);
            var hazard = 0.0;
            sum -= 0.5 * z * z;
            if (cut > 0)
            {
                var slack = ordering.Slack(beta, cut - 1);
                if (!(slack > 0))
                {
                    return double.NegativeInfinity;
                }
                var bound = z - (slack / sd);
                var logNormaliser = Link.Probit.LogSurvival(bound);
                sum -= logNormaliser;
                if (gradient is not null)
                {
                    hazard = Math.Exp(Link.Probit.LogDensity(bound) - logNormaliser);
                    ordering.AddNormal(beta, cut - 1, -hazard / sd, gradient);
                }
            }
            if (gradient is not null)
            {
                Lanes.AddScaled(gradient.AsSpan(cut * origin.Length), (hazard - z) / sd, origin);
            }
        }
        return sum;
    }

    /// <summary>Replaces the thresholds by a draw from their prior, given the slopes.</summary>
    public void DrawThresholds(double[] beta, RandomStream random)
    {
        for (var cut = 0; cut < cuts; cut++)
        {
            var z = Standardised(beta, cut);
            var bound = cut == 0 ? double.NegativeInfinity : z - (ordering.Slack(beta, cut - 1) / sd);
            beta[cut * origin.Length] += sd * (NormalAbove(bound, random) - z);
        }
    }

    /// <summary>Adds the thresholds' normal prior, without its truncation, to a quadratic b'x - x'Ax / 2.</summary>
    public void AddQuadratic(SymmetricMatrix precision, double[] linear)
    {
        for (var first = 0; first < linear.Length; first += origin.Length)
        {
            Lanes.AddScaled(linear.AsSpan(first), shift / (sd * sd), origin);
            for (var c = 0; c < origin.Length; c++)
            {
                Lanes.AddScaled(precision.Row(first + c, first, first + c + 1), origin[c] / (sd * sd), origin.AsSpan(0, c + 1));
            }
        }
    }

    /// <summary>The log density of the log of the random intercepts' SD, whose square is gamma, up to a constant.</summary>
    public double LogClusterSd(double logSd) => (2 * shape * logSd) - (rate * Math.Exp(2 * logSd));

    // By rejection: from the whole normal, or in the tail by the method of Marsaglia (1964).
    private static double NormalAbove(double bound, RandomStream random)
    {
        while (true)
        {
            var z = bound < 1 ? random.Normal() : double.Hypot(bound, Math.Sqrt(-2 * Math.Log(random.NextDouble())));
            if (bound < 1 ? z > bound : !(random.NextDouble() * z > bound))
            {
                return z;
            }
        }
    }

    private double Standardised(double[] beta, int cut) => (Lanes.Dot(origin, beta.AsSpan(cut * origin.Length)) - shift) / sd;
}
