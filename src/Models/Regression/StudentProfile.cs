using System.Globalization;
using Cutpoint.Numerics;
using MathNet.Numerics.RootFinding;

namespace Cutpoint;

/// <summary>
/// The profile l(nu) = max over the coefficients of the log-likelihood under Student(nu). Each local maximum traces its own
/// curve as nu changes, and the profile is their upper envelope; so a higher maximum found at one nu is carried to its neighbours.
/// </summary>
internal sealed class StudentProfile(LinkFamily family, IProgress<WorkProgress>? progress = null)
{
    /// <summary>Half the 95% point of chi-squared with one degree of freedom.</summary>
    private const double Drop = 1.920729410347062;

    private const double Gain = 1e-6;
    private readonly SortedList<double, Maximum> known = [];

    /// <summary>The best end point known at nu. A new nu is climbed from the nearest one known.</summary>
    public Maximum At(double nu)
    {
        if (!known.TryGetValue(nu, out var end))
        {
            end = known[nu] = known.Count == 0
                ? family.Follow(Link.Student(nu), Link.Logit, family.Logit)
                : Follow(nu, known.Keys.MinBy(other => Math.Abs(Math.Log(other / nu))));
            progress?.Report(new WorkProgress("Degrees of freedom tried", known.Count));
        }
        return end;
    }

    /// <summary>Visits each nu in turn.</summary>
    public void Trace(double[] grid) => Array.ForEach(grid, nu => At(nu));

    /// <summary>Searches from all the starts at nu. The best end point comes first, then any other maxima.</summary>
    public List<Maximum> Search(double nu)
    {
        var maxima = family.Search(Link.Student(nu), At(nu));
        if (Improves(nu, maxima[0]))
        {
            foreach (var step in (int[])[-1, 1])
            {
                var k = known.IndexOfKey(nu) + step;
                while (k >= 0 && k < known.Count && Improves(known.Keys[k], Follow(known.Keys[k], known.Keys[k - step])))
                {
                    k += step;
                }
            }
        }
        return maxima;
    }

    /// <summary>The best nu between two that have been visited, to four digits, and the maxima there.</summary>
    public (double Nu, List<Maximum> Maxima) Maximise(double fewest, double most)
    {
        for (var round = 1; ; round++)
        {
            var nu = Peak(fewest, most);
            var before = At(nu).Value;
            var maxima = Search(nu);
            if (maxima[0].Value <= before + Gain || round == 5)
            {
                return (nu, maxima);
            }
        }
    }

    /// <summary>
    /// The ends of the 95% interval around a peak of this height. NaN where the profile stays high to the last nu visited.
    /// </summary>
    public (double Lower, double Upper) Interval(double peak)
    {
        double Excess(double nu) => At(nu).Value - (peak - Drop);
        double Crossing(double? low, double? high) =>
            low is { } from && high is { } to && Brent.TryFindRoot(nu => Excess(Rounded(nu)), from, to, 1e-4, 20, out var root) is var _
                ? Rounded(root)
                : double.NaN;
        double[] inside = [.. known.Keys.Where(nu => Excess(nu) >= 0)];
        double?[] visited = [.. known.Keys.Select(nu => (double?)nu)];
        return (Crossing(visited.LastOrDefault(nu => nu < inside[0]), inside[0]),
            Crossing(inside[^1], visited.FirstOrDefault(nu => nu > inside[^1])));
    }

    private static double Rounded(double nu) => double.Parse(Text.Number(nu, "G4"), CultureInfo.InvariantCulture);

    private Maximum Follow(double nu, double from) => family.Follow(Link.Student(nu), Link.Student(from), known[from]);

    private bool Improves(double nu, Maximum end)
    {
        var improves = end.Value > known[nu].Value + Gain;
        known[nu] = improves ? end : known[nu];
        return improves;
    }

    // Parabolas in log nu through the best point and its neighbours. Every point stays known, so the bracket only shrinks.
    private double Peak(double fewest, double most)
    {
        for (var step = 0; ; step++)
        {
            double[] grid = [.. known.Keys.Where(nu => nu >= fewest && nu <= most)];
            var best = Enumerable.Range(0, grid.Length).MaxBy(k => known[grid[k]].Value);
            var next = Rounded(best == 0 ? Math.Min(grid[0] * 1.002, grid[1])
                : best == grid.Length - 1 ? Math.Max(grid[^1] / 1.002, grid[^2])
                : Vertex(grid[best - 1], grid[best], grid[best + 1]));
            if (known.ContainsKey(next) || step == 50)
            {
                return grid[best];
            }
            known[next] = Follow(next, grid[best]);
        }
    }

    private double Vertex(double low, double middle, double high)
    {
        var (left, right) = (Math.Log(middle / low), Math.Log(high / middle));
        var (rise, fall) = ((known[middle].Value - known[low].Value) / left, (known[middle].Value - known[high].Value) / right);
        // A lopsided bracket makes a poor parabola, so its long side is cut first.
        var shift = Math.Max(left, right) > Math.Max(0.02, 8 * Math.Min(left, right)) ? (right > left ? right : -left) / 4
            : rise + fall > 0 ? ((rise * right) - (fall * left)) / (2 * (rise + fall))
            : 0;
        return middle * Math.Exp(shift);
    }
}
