using System.Runtime.CompilerServices;

namespace Cutpoint.Mixed;

/// <summary>Algebra on one group's block, of a few rows, and on short runs of rows. Nothing here allocates.</summary>
internal static class SmallMatrix
{
    /// <summary>
    /// Replaces the lower triangle of D = C C' by K = C^-1, so that D^-1 = K'K. Returns log det D, or NaN if D is not positive definite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double InverseFactor(Span<double> d, int size)
    {
        var logDeterminant = 0.0;
        for (var i = 0; i < size; i++)
        {
            var row = d.Slice(i * size, size);
            for (var j = 0; j <= i; j++)
            {
                var sum = row[j] - Dot(row[..j], d.Slice(j * size, j));
                row[j] = j < i ? sum / d[(j * size) + j] : sum > 0 ? Math.Sqrt(sum) : double.NaN;
            }
            logDeterminant += 2 * Math.Log(row[i]);
        }
        for (var i = 0; i < size; i++)
        {
            var row = d.Slice(i * size, size);
            row[i] = 1 / row[i];
            for (var j = 0; j < i; j++)
            {
                var sum = 0.0;
                for (var k = j; k < i; k++)
                {
                    sum += row[k] * d[(k * size) + j];
                }
                row[j] = -sum * row[i];
            }
        }
        return logDeterminant;
    }

    /// <summary>x = K x, for a lower triangle K.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(ReadOnlySpan<double> k, Span<double> x)
    {
        for (var a = x.Length - 1; a >= 0; a--)
        {
            x[a] = Dot(k.Slice(a * x.Length, a + 1), x[..(a + 1)]);
        }
    }

    /// <summary>x = K' x, for a lower triangle K.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MultiplyTransposed(ReadOnlySpan<double> k, Span<double> x)
    {
        for (var a = 0; a < x.Length; a++)
        {
            var sum = 0.0;
            for (var b = a; b < x.Length; b++)
            {
                sum += k[(b * x.Length) + a] * x[b];
            }
            x[a] = sum;
        }
    }

    /// <summary>m = K' m K, for a lower triangle K and a full symmetric m.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sandwich(ReadOnlySpan<double> k, Span<double> m, int size)
    {
        for (var side = 0; side < 2; side++)
        {
            for (var a = 0; a < size; a++)
            {
                MultiplyTransposed(k, m.Slice(a * size, size));
            }
            for (var a = 0; a < size; a++)
            {
                for (var b = 0; b < a; b++)
                {
                    (m[(a * size) + b], m[(b * size) + a]) = (m[(b * size) + a], m[(a * size) + b]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var sum = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(ReadOnlySpan<double> x)
    {
        var sum = 0.0;
        foreach (var value in x)
        {
            sum += value;
        }
        return sum;
    }

    /// <summary>y += factor x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        for (var i = 0; i < y.Length; i++)
        {
            y[i] += factor * x[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<double> x, double factor)
    {
        foreach (ref var value in x)
        {
            value *= factor;
        }
    }

    /// <summary>The largest magnitude, or NaN if any value is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Largest(ReadOnlySpan<double> x)
    {
        var largest = 0.0;
        foreach (var value in x)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }
        return largest;
    }
}
