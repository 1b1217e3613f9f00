using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>The <see cref="FitSource"/> of a mixed model.</summary>
internal static class MixedSource
{
    public static FitSource Of(MixedFit fit) =>
        FitSource.Of(fit.Problem.Fixed, fit.Problem.Data, (data, model, cancellation) => MixedModel.Fit(data, model, null, cancellation)) with
        {
            Surface = cancellation => Surface(fit, cancellation),
        };

    // Each climb starts from the fit's own curvature, so it takes only a few evaluations.
    private static ProfileSurface Surface(MixedFit fit, CancellationToken cancellation)
    {
        var (problem, best) = (fit.Problem.Fixed, fit.Maximum);
        var likelihood = fit.Problem.CreateLikelihood(cancellation);
        var tolerance = 1e-9 * Math.Max(1, 1e-8 * fit.Observations);
        return new ProfileSurface([best], problem.Map.Forms, (tether, start) =>
        {
            var search = new QuasiNewton(
                (x, gradient) => likelihood.Evaluate(x, gradient) + tether.Pull(x, gradient),
                OnFixedPart.Ordering(problem),
                tether.Stiffen(Newton.Stiffen(best.Evaluation.Information, best.Active).Copy()));

            // A variance of zero is stationary wherever the coefficient lies, so the climb could never leave it.
            var converged = search.MoveTo([.. start.Select((x, k) => k >= problem.Design.Size && Math.Abs(x) < 0.01 ? 0.1 : x)])
                && search.Climb(tolerance, 100 + start.Length) <= 1e3 * tolerance;
            return new TetheredEnd(search.Point, search.Point.Length == 0 ? double.NaN : search.Value, converged);
        });
    }
}
