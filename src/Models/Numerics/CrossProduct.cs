using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cutpoint.Numerics;

/// <summary>A block of rows of one padded column.</summary>
internal readonly record struct Strip(double[] Column, int Start)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> At(int row) => Column.At(Start + row);
}

/// <summary>The weighted cross product A' diag(w) B of a block of rows, in tiles that fill the vector registers.</summary>
/// <param name="capacity">The most rows in a block.</param>
internal sealed class CrossProduct(int capacity)
{
    private readonly double[][] weighted = Lanes.Allocate(3, capacity);
    private readonly double[] tile = new double[12];

    /// <summary>Sets target[j * stride + i] to the sum over rows of weight * left[i] * right[j].</summary>
    /// <param name="left">The columns of A. It is quicker when this is the smaller set.</param>
    /// <param name="right">The columns of B.</param>
    /// <param name="weight">Starts at the block's first row, and is zero in rows that only fill the last vector.</param>
    /// <param name="count">The rows, as a whole number of vectors.</param>
    /// <param name="target">The transposed product.</param>
    /// <param name="stride">The distance between the target's rows.</param>
    /// <param name="symmetric">Whether A is B, so that only j &gt;= i is needed.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(Strip[] left, Strip[] right, double[] weight, int count, Span<double> target, int stride, bool symmetric = false)
    {
        for (var i = 0; i < left.Length && right.Length > 0; i += 3)
        {
            var height = Math.Min(3, left.Length - i);
            for (var k = 0; k < height; k++)
            {
                var (column, start) = left[i + k];
                var scaled = weighted[k];
                for (var row = 0; row < count; row += Lanes.Width)
                {
                    scaled.At(row) = weight.At(row) * column.At(start + row);
                }
            }
            for (var j = symmetric ? i : 0; j < right.Length; j += 4)
            {
                // A tile at the edge repeats the last column and discards the extra sums.
                var last = right.Length - 1;
                ReadOnlySpan<Strip> four =
                    [right[j], right[Math.Min(j + 1, last)], right[Math.Min(j + 2, last)], right[Math.Min(j + 3, last)]];
                if (height == 1)
                {
                    OneByFour(four, count);
                }
                else
                {
                    ThreeByFour(four, count);
                }
                for (var column = 0; column < 4 && j + column <= last; column++)
                {
                    for (var k = 0; k < height; k++)
                    {
                        target[((j + column) * stride) + i + k] = tile[(4 * k) + column];
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Vector<double> First(Strip strip) => ref strip.Column.At(strip.Start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Read(ref Vector<double> first, nint bytes) => Unsafe.AddByteOffset(ref first, bytes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OneByFour(ReadOnlySpan<Strip> right, int count)
    {
        ref Vector<double> a = ref weighted[0].At(0);
        ref Vector<double> b0 = ref First(right[0]), b1 = ref First(right[1]), b2 = ref First(right[2]), b3 = ref First(right[3]);
        Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
        for (nint at = 0, end = count * sizeof(double); at < end; at += Vector<byte>.Count)
        {
            var x = Read(ref a, at);
            s0 = Vector.MultiplyAddEstimate(x, Read(ref b0, at), s0);
            s1 = Vector.MultiplyAddEstimate(x, Read(ref b1, at), s1);
            s2 = Vector.MultiplyAddEstimate(x, Read(ref b2, at), s2);
            s3 = Vector.MultiplyAddEstimate(x, Read(ref b3, at), s3);
        }
        Store(0, s0, s1, s2, s3);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ThreeByFour(ReadOnlySpan<Strip> right, int count)
    {
        ref Vector<double> a0 = ref weighted[0].At(0), a1 = ref weighted[1].At(0), a2 = ref weighted[2].At(0);
        ref Vector<double> b0 = ref First(right[0]), b1 = ref First(right[1]), b2 = ref First(right[2]), b3 = ref First(right[3]);
        Vector<double> s00 = default, s01 = default, s02 = default, s03 = default, s10 = default, s11 = default;
        Vector<double> s12 = default, s13 = default, s20 = default, s21 = default, s22 = default, s23 = default;
        for (nint at = 0, end = count * sizeof(double); at < end; at += Vector<byte>.Count)
        {
            Vector<double> x0 = Read(ref a0, at), x1 = Read(ref a1, at), x2 = Read(ref a2, at), y = Read(ref b0, at);
            s00 = Vector.MultiplyAddEstimate(x0, y, s00);
            s10 = Vector.MultiplyAddEstimate(x1, y, s10);
            s20 = Vector.MultiplyAddEstimate(x2, y, s20);
            y = Read(ref b1, at);
            s01 = Vector.MultiplyAddEstimate(x0, y, s01);
            s11 = Vector.MultiplyAddEstimate(x1, y, s11);
            s21 = Vector.MultiplyAddEstimate(x2, y, s21);
            y = Read(ref b2, at);
            s02 = Vector.MultiplyAddEstimate(x0, y, s02);
            s12 = Vector.MultiplyAddEstimate(x1, y, s12);
            s22 = Vector.MultiplyAddEstimate(x2, y, s22);
            y = Read(ref b3, at);
            s03 = Vector.MultiplyAddEstimate(x0, y, s03);
            s13 = Vector.MultiplyAddEstimate(x1, y, s13);
            s23 = Vector.MultiplyAddEstimate(x2, y, s23);
        }
        Store(0, s00, s01, s02, s03);
        Store(4, s10, s11, s12, s13);
        Store(8, s20, s21, s22, s23);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(int at, Vector<double> s0, Vector<double> s1, Vector<double> s2, Vector<double> s3)
    {
        tile[at] = Vector.Sum(s0);
        tile[at + 1] = Vector.Sum(s1);
        tile[at + 2] = Vector.Sum(s2);
        tile[at + 3] = Vector.Sum(s3);
    }
}
