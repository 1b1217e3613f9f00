using Cutpoint.Numerics;

namespace Cutpoint.Bayesian;

/// <summary>
/// Moves all of one model's thresholds and slopes at once, by Hamiltonian dynamics in the variables that make its normal approximation
/// standard. The path bounces off the ordering constraint (Neal 2011), so a posterior that leans on it still mixes.
/// </summary>
internal sealed class HamiltonianMove(Target target, RandomStream random)
{
    private const int MostSteps = 48, MostBounces = 200;
    private const double WantedAcceptance = 0.8, LargestStep = 1.1, SmallestStep = 1e-4;
    private double stepSize = 0.6;

    /// <summary>Draws the slopes' SDs exactly, and then moves given them.</summary>
    /// <param name="state">Where the chain is.</param>
    /// <param name="expansion">What shapes the path.</param>
    /// <param name="tuning">How far the outcome changes the log of the step size: zero once draws are kept.</param>
    public (ChainState State, double[] SlopeSds, double LogLikelihood) Apply(ChainState state, Expansion expansion, double tuning)
    {
        var sds = target.EachSlope(state.Model, (prior, coefficient) => prior.DrawSd(state.Beta[coefficient], random));
        var shape = new Gaussian(state.Model, expansion.Marginal(Expansion.Rung(state)).Precision, sds);
        var momentum = Array.ConvertAll(sds, _ => random.Normal());

        // A quarter turn of a standard normal's orbit gives an independent draw. The odd short step gets out of tight corners.
        var isShort = random.NextDouble() < 0.05;
        var duration = Math.PI / 2 * random.Uniform(0.8, 1.3);
        var steps = (int)Math.Min(Math.Ceiling(duration / stepSize), MostSteps);
        var step = Math.Min(duration / steps, stepSize) * (isShort ? 0.2 : 1);

        var start = target.Conditional(state, sds, expansion);
        var (end, proposal) = (start, state.Copy());
        var energy = (0.5 * Lanes.Dot(momentum, momentum)) - start.Value;
        for (var s = 0; s < steps && double.IsFinite(end.Value); s++)
        {
            Lanes.AddScaled(momentum, s == 0 ? step / 2 : step, shape.Whiten(end.Gradient));
            double[] before = [.. proposal.Beta];
            var arrived = Drift(proposal, momentum, shape, step);
            expansion.Follow(proposal, before);
            end = arrived ? target.Conditional(proposal, sds, expansion) : end with { Value = double.NaN };
        }
        Lanes.AddScaled(momentum, step / 2, shape.Whiten(end.Gradient));
        var accepted = Math.Log(random.NextDouble()) < energy - ((0.5 * Lanes.Dot(momentum, momentum)) - end.Value);

        // Tuning by the outcome, not its probability, keeps rounding errors out of the step size.
        stepSize = Math.Clamp(stepSize * Math.Exp(tuning * ((accepted ? 1 : 0) - WantedAcceptance)), SmallestStep, LargestStep);
        return accepted ? (proposal, sds, end.LogLikelihood) : (state, sds, start.LogLikelihood);
    }

    private bool Drift(ChainState state, double[] momentum, Gaussian shape, double time)
    {
        var ordering = target.Problem.Ordering;
        for (var bounce = 0; bounce < MostBounces; bounce++)
        {
            var velocity = state.Model.Expand(shape.Colour(momentum));
            var (elapsed, cut) = ordering.FirstContact(state.Beta, velocity, time);
            Lanes.AddScaled(state.Beta, elapsed, velocity);
            state.Model.Conform(state.Beta);
            if (cut < 0)
            {
                return true;
            }
            time -= elapsed;
            var normal = new double[velocity.Length];
            ordering.AddNormal(state.Beta, cut, 1, normal);
            normal = shape.Whiten(state.Model.Gather(normal));
            Lanes.AddScaled(momentum, -2 * Lanes.Dot(normal, momentum) / Lanes.Dot(normal, normal), normal);
        }
        return false;
    }
}
