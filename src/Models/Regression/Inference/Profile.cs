using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// Finds where one coefficient's profile log-likelihood has fallen by z²/2 (Venzon and Moolgavkar 1988). The root of twice the
/// fall is nearly linear in the coefficient, so Newton's method on it, kept inside a bracket, needs about three fits for each end.
/// </summary>
internal sealed class Profile
{
    private const int MostFits = 80;
    private readonly ProfileSurface surface;
    private readonly LinearForm form;
    private readonly double size, unit, estimate, top, farthest;

    public Profile(ProfileSurface surface, LinearForm coefficient, double standardError)
    {
        // All the work is on a multiple of the coefficient that is of order one, whatever the user's units.
        (this.surface, size, top) = (surface, Lanes.Largest(coefficient.Factors), surface.Maxima[0].Value);
        form = coefficient with { Factors = Array.ConvertAll(coefficient.Factors, factor => factor / size) };
        estimate = form.At(surface.Maxima[0].Point);
        var reach = Math.Max(1, Lanes.Largest(surface.Maxima[0].Point));
        unit = standardError / size is var error and > 1e-100 ? Math.Min(error, reach) : 1;
        farthest = 1e3 * reach;
    }

    /// <summary>
    /// The lower (side -1) or upper (side 1) end. It is infinite if the profile never falls enough, or NaN with a reason.
    /// </summary>
    public (double End, string? Note) End(int side, double z)
    {
        var (inside, start) = (0.0, surface.Maxima[0].Point);
        var (outside, distance, failures) = (double.PositiveInfinity, z * unit, 0);
        for (var fits = 0; fits < MostFits && failures < 8; fits++)
        {
            var tether = new Tether(form, estimate + (side * distance), 1e4 / Math.Pow(Math.Max(unit, 1e-3 * distance), 2));
            if (Climb(tether, start) is not { } end)
            {
                (distance, failures) = ((inside + distance) / 2, failures + 1);
                continue;
            }
            var fall = top - (end.Value + tether.Energy(end.Point));
            if (fall < -1e-4)
            {
                return (double.NaN, "the profile rises above the fit, which is therefore not the highest maximum");
            }
            var (reached, root) = (side * (form.At(end.Point) - estimate), Math.Sqrt(2 * Math.Max(fall, 0)));
            var next = reached + ((z - root) * root / (tether.Stiffness * (distance - reached)));
            if (Math.Abs(root - z) < 1e-4 * z && Math.Abs(next - reached) < 1e-3 * reached)
            {
                return (size * (estimate + (side * next)), null);
            }
            (inside, start, outside) = root < z ? (distance, end.Point, outside) : (inside, start, distance);
            if (inside > farthest || outside - inside < 1e-9 * unit)
            {
                return (inside > farthest ? side * double.PositiveInfinity : size * (estimate + (side * reached)), null);
            }

            // The spring stays a little stretched, so the anchor must lie that much beyond the aim.
            next += distance - reached;
            distance = next > inside && next < Math.Min(outside, 4 * distance)
                ? next
                : double.IsFinite(outside) ? (inside + outside) / 2 : 4 * distance;
        }
        return (double.NaN, "the fits along the profile did not converge");
    }

    // The profile is the highest of the ridges, and each maximum has its own.
    private TetheredEnd? Climb(Tether tether, double[] start) => surface.Maxima.Skip(1).Take(3).Select(other => other.Point).Prepend(start)
        .Select(point => surface.Climb(tether, point))
        .Where(end => end.Converged || (!surface.Maxima[0].Settled && end.Value > top - 1e-3))
        .MaxBy(end => end.Value);
}
