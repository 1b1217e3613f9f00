using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cutpoint.Numerics;

/// <summary>
/// Vector access to arrays, and the few loops that the kernels share. They are written here because
/// System.Numerics.Tensors' unrolled versions take longer to compile at start-up than a small fit takes to run.
/// </summary>
internal static class Lanes
{
    /// <summary>The widest vector of any machine. Arrays that kernels read hold this many values beyond their last row.</summary>
    public const int Padding = 8;

    public static int Width => Vector<double>.Count;

    /// <summary>The next whole number of vectors.</summary>
    public static int RoundUp(int count) => (count + Width - 1) / Width * Width;

    /// <summary>Zeros for <paramref name="count"/> rows, with room to read a vector from any of them.</summary>
    public static double[] Allocate(int count) => new double[count + Padding];

    public static double[][] Allocate(int arrays, int count)
    {
        var result = new double[arrays][];
        for (var k = 0; k < arrays; k++)
        {
            result[k] = Allocate(count);
        }
        return result;
    }

    /// <summary>The vector that starts at an index. It is not bounds-checked: use it on padded arrays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Vector<double> At(this double[] values, int index)
    {
        Debug.Assert(index >= 0 && index + Vector<double>.Count <= values.Length);
        return ref Unsafe.As<double, Vector<double>>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), index));
    }

    /// <summary>exp(x) for x &lt;= 0, as zero below 1e-304. That keeps infinities off the runtime's slow scalar route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Decay(Vector<double> x)
    {
        var underflows = Vector.LessThan(x, Vector.Create(-700.0));
        return Vector.ConditionalSelect(underflows, default, VectorMath.Exp(Vector.ConditionalSelect(underflows, default, x)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var left = MemoryMarshal.Cast<double, Vector<double>>(a);
        var right = MemoryMarshal.Cast<double, Vector<double>>(b[..a.Length]);
        Vector<double> even = default, odd = default;
        var v = 0;
        for (; v + 1 < left.Length; v += 2)
        {
            even = Vector.MultiplyAddEstimate(left[v], right[v], even);
            odd = Vector.MultiplyAddEstimate(left[v + 1], right[v + 1], odd);
        }
        var sum = Vector.Sum(even + odd);
        for (var i = v * Width; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value;
        }
        return sum;
    }

    /// <summary>target += factor * source, over the length of the source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var from = MemoryMarshal.Cast<double, Vector<double>>(source);
        var to = MemoryMarshal.Cast<double, Vector<double>>(target[..source.Length]);
        var scale = Vector.Create(factor);
        for (var v = 0; v < from.Length; v++)
        {
            to[v] = Vector.MultiplyAddEstimate(scale, from[v], to[v]);
        }
        for (var i = from.Length * Width; i < source.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>values = (values + shift) * factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ShiftAndScale(Span<double> values, double shift, double factor)
    {
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (ref var vector in vectors)
        {
            vector = (vector + Vector.Create(shift)) * factor;
        }
        foreach (ref var value in values[(vectors.Length * Width)..])
        {
            value = (value + shift) * factor;
        }
    }

    /// <summary>The largest absolute value, or NaN if there is one.</summary>
    public static double Largest(ReadOnlySpan<double> values)
    {
        var largest = 0.0;
        foreach (var value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }
        return largest;
    }
}
