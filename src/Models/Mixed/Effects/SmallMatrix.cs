using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cutpoint.Numerics;

namespace Cutpoint.Mixed;

/// <summary>Algebra on one group's block, of a few rows, and on short runs of rows. Nothing here allocates.</summary>
internal static class SmallMatrix
{
    private const int Long = 12;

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

    // A run may be one row or thousands. Short ones stay inline, and long ones go to the vector loops.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        if (x.Length >= Long)
        {
            return Lanes.Dot(x, y);
        }
        var sum = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> x)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(x);
        var sums = Vector<double>.Zero;
        foreach (var vector in vectors)
        {
            sums += vector;
        }
        var sum = Vector.Sum(sums);
        foreach (var value in x[(vectors.Length * Lanes.Width)..])
        {
            sum += value;
        }
        return sum;
    }

    /// <summary>y += factor x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        if (y.Length >= Long)
        {
            Lanes.AddScaled(y, factor, x[..y.Length]);
            return;
        }
        for (var i = 0; i < y.Length; i++)
        {
            y[i] += factor * x[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scale(Span<double> x, double factor) => Lanes.ShiftAndScale(x, 0, factor);

    /// <summary>target = x y, or target += factor x y if a factor is given, entry by entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Products(Span<double> target, ReadOnlySpan<double> x, ReadOnlySpan<double> y, double? factor = null)
    {
        var to = MemoryMarshal.Cast<double, Vector<double>>(target);
        var left = MemoryMarshal.Cast<double, Vector<double>>(x)[..to.Length];
        var right = MemoryMarshal.Cast<double, Vector<double>>(y)[..to.Length];
        var (adds, scale) = (factor.HasValue, factor.GetValueOrDefault());
        for (var v = 0; v < to.Length; v++)
        {
            to[v] = adds ? to[v] + (scale * left[v] * right[v]) : left[v] * right[v];
        }
        for (var i = to.Length * Lanes.Width; i < target.Length; i++)
        {
            target[i] = adds ? target[i] + (scale * x[i] * y[i]) : x[i] * y[i];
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
