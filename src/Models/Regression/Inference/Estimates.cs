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

    /// <summary>All of a fit's coefficients, however many.</summary>
    public static Estimates Whole(FittedModel fit) =>
        new([.. fit.Coefficients.Select(coefficient => coefficient.Estimate)],
            RootOf(fit, [.. Enumerable.Range(0, fit.Coefficients.Count)]));

    /// <summary>The rows of a root of the covariance of some of a fit's coefficients.</summary>
    public static double[]?[] RootOf(FittedModel fit, int[] indices)
    {
        var errors = Array.ConvertAll(indices, index => fit.Coefficients[index].StandardError);
        if (fit.Outcome.Root is { } exact)
        {
            return [.. indices.Select((index, k) => double.IsFinite(errors[k]) ? exact(index) : null)];
        }

        int[] known = [.. indices.Where((_, k) => double.IsFinite(errors[k]))];
        var lower = Cholesky(known.Length, (i, j) => fit.Outcome.Covariance(known[i], known[j]), negligible: 1e-13);
        var next = 0;
        return Array.ConvertAll(errors, error => double.IsFinite(error) ? lower[next++] : null);
    }

    /// <summary>
    /// L with L L' equal to a semidefinite matrix. A row that is a combination of earlier ones, as equidistant thresholds are, adds
    /// nothing.
    /// </summary>
    public static double[][] Cholesky(int size, Func<int, int, double> entry, double negligible)
    {
        var lower = new double[size][];
        for (var i = 0; i < size; i++)
        {
            var row = lower[i] = new double[size];
            for (var j = 0; j < i; j++)
            {
                row[j] = lower[j][j] > 0 ? (entry(i, j) - Lanes.Dot(row.AsSpan(0, j), lower[j])) / lower[j][j] : 0;
            }
            var left = entry(i, i) - Lanes.Dot(row, row);
            row[i] = left > negligible * entry(i, i) ? Math.Sqrt(left) : 0;
        }
        return lower;
    }

    /// <summary>The length of a vector, without overflow.</summary>
    public static double Norm(double[] vector)
    {
        var size = Lanes.Largest(vector);
        return size > 0 ? size * Math.Sqrt(vector.Sum(x => x / size * (x / size))) : size;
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
        return Norm(sum);
    }
}
