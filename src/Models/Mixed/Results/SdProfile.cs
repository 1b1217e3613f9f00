using Cutpoint.Numerics;
using MathNet.Numerics.RootFinding;

namespace Cutpoint.Mixed;

/// <summary>The likelihood of one standard deviation s, maximised over all else.</summary>
/// <remarks>
/// With correlated slopes s is no single parameter, so a spring, k (s - target)^2 / 2, pulls it to a target. Wherever s comes to
/// rest, the other parameters are at their best for that value: the point lies exactly on the profile.
/// </remarks>
internal sealed class SdProfile(MixedProfile profile, Maximum best, TermParameters term, int effect, double error)
{
    private const int MostSteps = 14;
    private readonly double estimate = term.StandardDeviation(effect, best.Point).Value;

    /// <summary>About one standard error. At zero, where there is none, a small effect on standardised columns.</summary>
    private readonly double unit = error > 0 ? error : 0.2 * Math.Abs(term.ToUser[effect, effect]);

    /// <summary>The end of the interval on one side (-1 or 1), where twice the fall in log-likelihood is z^2.</summary>
    public double End(int side, double z)
    {
        if (side < 0 && estimate == 0)
        {
            return 0;
        }
        var known = new Dictionary<double, (double Sd, double Root)> { [estimate] = (estimate, 0) };
        (double Sd, double Root) At(double target) => known.TryGetValue(target, out var point) ? point : known[target] = Pull(target);

        var near = estimate;
        for (var step = 0; step < MostSteps; step++)
        {
            var reach = 1.2 * z * unit * Math.Pow(2, step);
            var far = side > 0 ? estimate + reach : reach < 3 * estimate ? estimate * Math.Exp(-reach / estimate) : 0;
            var root = At(far).Root;
            if (double.IsNaN(root) || (far == 0 && root <= z))
            {
                return double.IsNaN(root) ? double.NaN : 0;
            }
            if (root > z)
            {
                // In these units, Brent's one accuracy suits both the argument and the value.
                double Excess(double share) => At(share == 1 ? far : near + (share * (far - near))).Root - z;
                return Brent.TryFindRoot(Excess, 0, 1, 1e-5, 40, out var found) ? At(near + (found * (far - near))).Sd : double.NaN;
            }
            near = far;
        }
        return side > 0 ? double.PositiveInfinity : double.NaN;
    }

    /// <summary>Where the standard deviation comes to rest, and the root of twice the fall in log-likelihood there.</summary>
    private (double Sd, double Root) Pull(double target)
    {
        var stiffness = (target == 0 ? 1e6 : 100) / Math.Pow(target == 0 ? unit : Math.Min(unit, target), 2);
        double Spring(double[] point, double[] gradient)
        {
            var (sd, form) = term.StandardDeviation(effect, point);
            form.AddTo(gradient, -stiffness * (sd - target));
            return -0.5 * stiffness * (sd - target) * (sd - target);
        }

        var start = profile.Awaken(best.Point);
        var (now, slope) = term.StandardDeviation(effect, start);
        slope.AddTo(start, (target - now) / Lanes.Dot(slope.Factors, slope.Factors));
        var end = profile.Climb(Spring, (target == 0 ? term.Loadings(effect) : [slope]).Select(form => new Tether(form, 0, stiffness)),
            start);
        var fall = best.Value - (end.Value - Spring(end.Point, new double[start.Length]));
        return (term.StandardDeviation(effect, end.Point).Value, fall < -1e-4 ? double.NaN : Math.Sqrt(2 * Math.Max(0, fall)));
    }
}
