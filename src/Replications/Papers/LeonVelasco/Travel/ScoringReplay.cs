using Cutpoint.Numerics;

namespace Cutpoint.Replications.Papers.LeonVelasco.Travel;

/// <summary>
/// The thesis's own algorithm (section 3.3): Fisher scoring from zero with full steps, for 25 steps at most. Stopping it when the
/// log-likelihood first fails to rise gives what the thesis prints: the estimates after that step, with the log-likelihood and
/// standard errors from before it.
/// </summary>
/// <param name="Steps">The steps that raised the log-likelihood.</param>
/// <param name="LogLikelihood">After those steps.</param>
/// <param name="Coefficients">The estimates one step later, with the standard errors from before that step.</param>
/// <param name="Point">Those estimates as parameters.</param>
internal sealed record ScoringReplay(int Steps, double LogLikelihood, Coefficient[] Coefficients, double[] Point)
{
    private const int MostSteps = 25;

    public static ScoringReplay Of(ChoiceProblem problem, Link link)
    {
        var (likelihood, x) = (new ChoiceLikelihood(problem, link, null), new double[problem.SlopeCount]);
        for (var steps = 0; ; steps++)
        {
            var (here, information) = (likelihood.Evaluate(x), likelihood.ExpectedInformation(x));
            double[] next = [.. x];
            Lanes.AddScaled(next, 1, CholeskyFactor.Of(information)?.Solve(here.Gradient));
            if (steps == MostSteps || !(likelihood.Value(next) > here.Value + 1e-9))
            {
                var (coefficients, _) = FitAssessment.Coefficients(problem.Structure.Names, problem.Forms, next,
                    new Covariance(information, []));
                return new ScoringReplay(steps, here.Value, coefficients, next);
            }
            x = next;
        }
    }
}
