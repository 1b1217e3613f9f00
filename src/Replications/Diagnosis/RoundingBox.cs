using Cutpoint.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Cutpoint.Replications;

/// <summary>
/// The coefficients that round to a paper's printed estimates, those that it does not print being free, and the highest
/// log-likelihood among them. The search takes Newton steps within the box, with the fit's covariance as the metric.
/// </summary>
internal sealed class RoundingBox
{
    private readonly FittedModel fit;
    private readonly string[] names;
    private readonly Vector<double> estimates, low, high;
    private readonly Matrix<double> covariance;

    public RoundingBox(FittedModel fit, IEnumerable<(string Name, double Low, double High)> printed)
    {
        this.fit = fit;
        int[] known = [.. Enumerable.Range(0, fit.Coefficients.Count)
            .Where(i => fit.Coefficients[i].StandardError is > 0 and < double.PositiveInfinity)];
        names = Array.ConvertAll(known, i => fit.Coefficients[i].Name);
        var ranges = printed.DistinctBy(range => range.Name).ToDictionary(range => range.Name);
        IsUsable = ranges.Count > 0 && ranges.All(range => names.Contains(range.Key) && range.Value.Low < range.Value.High);
        estimates = CreateVector.Dense(known.Length, i => fit.Coefficients[known[i]].Estimate);
        low = CreateVector.Dense(known.Length, i => ranges.TryGetValue(names[i], out var range) ? range.Low : double.NegativeInfinity);
        high = CreateVector.Dense(known.Length, i => ranges.TryGetValue(names[i], out var range) ? range.High : double.PositiveInfinity);
        covariance = CreateMatrix.Dense(known.Length, known.Length, (i, j) => fit.Outcome.Covariance(known[i], known[j]));
    }

    /// <summary>False when the data do not determine a printed coefficient.</summary>
    public bool IsUsable { get; }

    /// <summary>How far below its maximum the log-likelihood's quadratic approximation stays within the box.</summary>
    public double LeastDropByApproximation()
    {
        var (point, force) = Nearest(estimates);
        return force * (point - estimates) / 2;
    }

    public double Highest(Func<IReadOnlyDictionary<string, double>, double> logLikelihood, CancellationToken cancellation)
    {
        double At(Vector<double> b) => logLikelihood(names.Zip(b).ToDictionary()) is var value && double.IsNaN(value)
            ? double.NegativeInfinity : value;

        var point = new[] { Nearest(estimates).Point, Clamped(estimates) }.MaxBy(At)!;
        var best = At(point);
        for (var step = 0; step < 100 && double.IsFinite(best); step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var gradient = CreateVector.Dense(names.Length, i =>
            {
                var shift = CreateVector.Dense(names.Length, j => j == i ? 1e-5 * Math.Sqrt(covariance[i, i]) : 0);
                return (At(point + shift) - At(point - shift)) / (2 * shift[i]) is var slope && double.IsFinite(slope) ? slope : 0;
            });
            var direction = Nearest(point + (covariance * gradient)).Point - point;
            var (next, value) = Enumerable.Range(0, 20).Select(halvings => point + (direction / (1 << halvings)))
                .Select(b => (Point: b, Value: At(b))).FirstOrDefault(trial => trial.Value > best, (Point: point, Value: best));
            var gain = value - best;
            (point, best) = (next, value);
            if (gain <= 1e-12 + (1e-7 * Math.Abs(fit.LogLikelihood - best)))
            {
                break;
            }
        }
        return best;
    }

    /// <summary>
    /// The point of the box nearest to a target, as target + covariance * force, by Hildreth's (1957) method. It needs no inverse,
    /// so it also serves structured thresholds, whose covariance is singular.
    /// </summary>
    private (Vector<double> Point, Vector<double> Force) Nearest(Vector<double> target)
    {
        var (point, force) = (target.ToArray(), new double[names.Length]);
        var columns = covariance.ToColumnArrays();
        var largest = double.PositiveInfinity;
        for (var sweep = 0; largest > 1e-11 && sweep < 100 + (2_000_000 / names.Length / names.Length); sweep++)
        {
            largest = 0;
            for (var i = 0; i < names.Length; i++)
            {
                var variance = columns[i][i];
                var unforced = point[i] - (variance * force[i]);
                var change = ((Math.Clamp(unforced, low[i], high[i]) - unforced) / variance) - force[i];
                force[i] += change;
                Lanes.AddScaled(point, change, columns[i]);
                largest = Math.Max(largest, Math.Abs(change) * Math.Sqrt(variance));
            }
        }
        return (Clamped(CreateVector.Dense(point)), CreateVector.Dense(force));
    }

    private Vector<double> Clamped(Vector<double> point) => point.PointwiseMaximum(low).PointwiseMinimum(high);
}
