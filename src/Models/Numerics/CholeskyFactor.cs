namespace Cutpoint.Numerics;

/// <summary>
/// A = L L' for an information matrix, keeping its shape. A pivot that is zero to rounding marks a flat direction:
/// it is replaced by a tiny one, so that solving goes on and the caller can ask which estimates it touches.
/// </summary>
internal sealed class CholeskyFactor
{
    private const double FlatPivot = 1e-12;
    private const double NegativePivot = -1e-8;
    private readonly SymmetricMatrix lower;
    private readonly bool[] flat;

    private CholeskyFactor(SymmetricMatrix lower) => (this.lower, flat) = (lower, new bool[lower.Size]);

    public int Size => lower.Size;

    public bool IsBanded => lower.Band > 0;

    /// <summary>Whether the matrix is singular to rounding.</summary>
    public bool HasFlatDirection => Array.IndexOf(flat, true) >= 0;

    /// <summary>The least curvature that any parameter has left once the earlier ones are fitted.</summary>
    public double SmallestPivot { get; private set; } = double.PositiveInfinity;

    public double LogDeterminant => Enumerable.Range(0, Size).Sum(i => 2 * Math.Log(lower[i, i]));

    /// <summary>The factor of A + ridge I, or null when that has a negative direction or is not finite.</summary>
    public static CholeskyFactor? Of(SymmetricMatrix matrix, double ridge = 0)
    {
        var factor = new CholeskyFactor(matrix.Copy());
        var lower = factor.lower;
        var noise = Math.Max(1e-8 * matrix.LargestDiagonal(), 1e-200);
        for (var i = 0; i < lower.Size; i++)
        {
            var first = lower.First(i);
            var row = lower.Row(i, first, i + 1);
            var scale = Math.Max(row[^1] + ridge, noise);
            for (var j = first; j < i; j++)
            {
                var from = Math.Max(first, lower.First(j));
                var entry = (row[j - first] - Lanes.Dot(lower.Row(j, from, j), row[(from - first)..])) / lower[j, j];
                if (factor.flat[j] && entry * entry > 1e4 * scale)
                {
                    return null; // A flat direction cannot be coupled to another in a semidefinite matrix.
                }
                row[j - first] = factor.flat[j] ? 0 : entry;
            }
            var pivot = row[^1] + ridge - Lanes.Dot(row[..^1], row);
            if (!(pivot > NegativePivot * scale) || double.IsInfinity(pivot))
            {
                return null;
            }
            factor.flat[i] = pivot <= FlatPivot * scale;
            factor.SmallestPivot = Math.Min(factor.SmallestPivot, pivot);
            row[^1] = Math.Sqrt(Math.Max(pivot, FlatPivot * scale));
        }
        return factor;
    }

    /// <summary>Solves A x = b.</summary>
    public double[] Solve(ReadOnlySpan<double> b) => Backward(Forward(b));

    /// <summary>Solves L y = b. The variance of b'x is |y|².</summary>
    public double[] Forward(ReadOnlySpan<double> b)
    {
        var y = b.ToArray();
        for (var i = 0; i < Size; i++)
        {
            var first = lower.First(i);
            y[i] = (y[i] - Lanes.Dot(lower.Row(i, first, i), y.AsSpan(first))) / lower[i, i];
        }
        return y;
    }

    /// <summary>Solves L' x = y.</summary>
    public double[] Backward(ReadOnlySpan<double> y)
    {
        var x = y.ToArray();
        for (var i = Size - 1; i >= 0; i--)
        {
            var first = lower.First(i);
            x[i] /= lower[i, i];
            Lanes.AddScaled(x.AsSpan(first), -x[i], lower.Row(i, first, i));
        }
        return x;
    }

    /// <summary>Whether b'x changes along a flat direction, given y = <see cref="Forward"/>(b).</summary>
    public bool TouchesFlatDirection(ReadOnlySpan<double> b, ReadOnlySpan<double> y)
    {
        var size = Lanes.Largest(b);
        for (var i = 0; i < Size; i++)
        {
            if (flat[i] && Math.Abs(y[i] * lower[i, i]) > 1e-5 * size)
            {
                return true;
            }
        }
        return false;
    }

    /// <summary>The entries of the inverse that lie inside the matrix's shape (Takahashi, Fagan and Chin 1973).</summary>
    public SymmetricMatrix SelectedInverse()
    {
        var inverse = new SymmetricMatrix(Size, lower.Band);
        var below = new List<int>();
        for (var k = Size - 1; k >= 0; k--)
        {
            below.Clear();
            for (var i = k + 1; i < Size; i = Math.Max(i + 1, lower.Band))
            {
                below.Add(i);
            }
            // The diagonal comes last, since it needs the rest of its column.
            for (var at = 0; at <= below.Count; at++)
            {
                var i = at < below.Count ? below[at] : k;
                var sum = i == k ? 1 / lower[k, k] : 0;
                foreach (var l in below)
                {
                    sum -= lower[l, k] * inverse[l, i];
                }
                inverse[i, k] = sum / lower[k, k];
            }
        }
        return inverse;
    }

    /// <summary>The ratio of the extreme eigenvalues of the matrix that was factorised, by power iteration.</summary>
    public double ConditionNumber(SymmetricMatrix matrix) =>
        HasFlatDirection ? double.PositiveInfinity : LargestEigenvalue(x => matrix.Multiply(x)) * LargestEigenvalue(x => Solve(x));

    private double LargestEigenvalue(Func<double[], double[]> multiply)
    {
        var x = new double[Size];
        for (var i = 0; i < Size; i++)
        {
            x[i] = Math.Sin(i + 1.0);
        }
        var norm = 1.0;
        for (var round = 0; round < 30; round++)
        {
            x = multiply(x);
            norm = Math.Sqrt(Lanes.Dot(x, x));
            Lanes.ShiftAndScale(x, 0, 1 / norm);
        }
        return norm;
    }
}
