using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// Coefficients with a root R of their covariance, V = R R'. The variance of g'b is then |R'g|², which keeps its digits for
/// nearly collinear columns and extreme units, where g'Vg would cancel or overflow.
/// </summary>
/// <param name="Values">NaN where aliased, which counts as a known zero.</param>
/// <param name="Root">A row for each coefficient, null where it has no standard error; or null when there is no covariance at all.</param>
internal sealed record Estimates(double[] Values, double[]?[]? Root)
{
    /// <summary>Beyond this many coefficients, the root is too large to keep for predictions.</summary>
    public const int MostWithCovariance = 1_000;

    /// <summary>The length of the root's rows.</summary>
    public int Rank => Root?.FirstOrDefault(row => row is not null)?.Length ?? 0;

    /// <summary>A fit's first coefficients, for prediction. One with no trustworthy maximum has no covariance.</summary>
    public static Estimates Of(FittedModel fit, int count) => new(
        [.. fit.Coefficients.Take(count).Select(coefficient => coefficient.Estimate)],
        fit.Converged && count <= MostWithCovariance ? RootOf(fit, [.. Enumerable.Range(0, count)]) : null);

    /// <summary>The rows of a root of the covariance of some of a fit's coefficients.</summary>
    public static double[]?[] RootOf(FittedModel fit, int[] indices)
    {
        var errors = Array.ConvertAll(indices, index => fit.Coefficients[index].StandardError);
        if (fit.Outcome.Root is { } exact)
        {
            return [.. indices.Select((index, k) => double.IsFinite(errors[k]) ? exact(index) : null)];
        }

        // Cholesky's method, passing over a coefficient that is a combination of earlier ones, as equidistant thresholds are.
        var root = new double[]?[indices.Length];
        foreach (var i in Enumerable.Range(0, indices.Length).Where(k => double.IsFinite(errors[k])))
        {
            var row = root[i] = new double[indices.Length];
            for (var j = 0; j < i; j++)
            {
                if (root[j] is { } earlier && earlier[j] > 0)
                {
                    row[j] = (fit.Outcome.Covariance(indices[i], indices[j]) - Lanes.Dot(row, earlier)) / earlier[j];
                }
            }
            var left = (errors[i] * errors[i]) - Lanes.Dot(row, row);
            row[i] = left > 1e-13 * errors[i] * errors[i] ? Math.Sqrt(left) : 0;
        }
        return root;
    }

    /// <summary>target += factor times a coefficient's row of the root. It becomes NaN if that coefficient has no standard error.</summary>
    public void AddRoot(Span<double> target, int coefficient, double factor)
    {
        if (factor == 0 || double.IsNaN(Values[coefficient]))
        {
            return;
        }
        if (Root?[coefficient] is { } row)
        {
            Lanes.AddScaled(target, factor, row);
        }
        else
        {
            target.Fill(double.NaN);
        }
    }

    /// <summary>The delta method's standard error for a function of the coefficients with this gradient.</summary>
    public double StandardError(ReadOnlySpan<double> gradient)
    {
        var sum = new double[Math.Max(Rank, 1)];
        for (var k = 0; k < gradient.Length; k++)
        {
            AddRoot(sum, k, gradient[k]);
        }
        var size = Lanes.Largest(sum);
        Lanes.ShiftAndScale(sum, 0, size == 0 ? 1 : 1 / size);
        return size * Math.Sqrt(Lanes.Dot(sum, sum));
    }
}
