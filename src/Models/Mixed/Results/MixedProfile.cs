using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>Climbs a mixed model's likelihood while a spring holds one quantity away from its estimate.</summary>
internal sealed class MixedProfile(MixedProblem problem, Maximum best, CancellationToken cancellation)
{
    private readonly MarginalLikelihood likelihood = problem.CreateLikelihood(cancellation);

    /// <summary>For the profiles of the coefficients.</summary>
    public ProfileSurface Surface => new([best], problem.Fixed.Map.Forms, (tether, start) => Climb(tether.Pull, [tether], Awaken(start)));

    /// <summary>The point with no variance at zero, where it would stay even if the spring made that a saddle.</summary>
    public double[] Awaken(double[] parameters)
    {
        double[] point = [.. parameters];
        foreach (var index in problem.Terms.SelectMany(term => Enumerable.Range(0, term.Size).Select(a => term.Index(a, a))))
        {
            point[index] = Math.Abs(point[index]) < 1e-3 ? 0.05 : point[index];
        }
        return point;
    }

    /// <summary>Maximises the likelihood plus a spring's share, whose curvature is about that of the given tethers.</summary>
    public TetheredEnd Climb(GradientFunction spring, IEnumerable<Tether> curvature, double[] start)
    {
        var information = Newton.Stiffen(best.Evaluation.Information, best.Active).Copy();
        var search = new QuasiNewton(
            (point, gradient) => likelihood.Evaluate(point, gradient) + spring(point, gradient),
            OnFixedPart.Ordering(problem.Fixed),
            curvature.Aggregate(information, (sum, tether) => tether.Stiffen(sum)))
        {
            Jumps = problem.HasJumps ? 1 : 0,
        };
        return search.MoveTo(start) && search.Climb(1e-9 * problem.Slack, 100 + start.Length) < 10 * problem.Near
            ? new TetheredEnd(search.Point, search.Value, true)
            : new TetheredEnd(start, double.NaN, false);
    }
}
