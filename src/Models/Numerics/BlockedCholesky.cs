using System.Buffers;
using System.Runtime.CompilerServices;

namespace Cutpoint.Numerics;

/// <summary>
/// Factors and inverts large positive definite matrices in place, with nearly all the work in <see cref="DenseProduct"/>.
/// Only the lower triangle is read; the upper one is scratch.
/// </summary>
internal static class BlockedCholesky
{
    private const int Unblocked = 24;

    /// <summary>Replaces A by L, where A = L L'. Returns log det A, or NaN when A is not positive definite.</summary>
    public static double Factor(MatrixView a, TileWidth? width = null, CancellationToken cancellation = default) =>
        a.Rows <= Unblocked ? FactorSmall(a) : Eliminate(a, invert: false, width, cancellation);

    /// <summary>
    /// Replaces the lower triangle of A by that of its inverse. Returns log det A, or NaN when A is not positive definite.
    /// </summary>
    /// <remarks>
    /// The block form of the sweep operator (Goodnight 1979): Cholesky's step applied to the finished rows too. It costs
    /// n^3 operations, as factoring and then inverting does, but all in full-sized products and with no second matrix.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Invert(MatrixView a, TileWidth? width = null, CancellationToken cancellation = default)
    {
        var logDeterminant = Eliminate(a, invert: true, width, cancellation);
        for (var i = 0; i < a.Rows; i++)
        {
            foreach (ref var entry in a.Row(i)[..(i + 1)])
            {
                entry = -entry;
            }
        }
        return logDeterminant;
    }

    /// <summary>Copies the lower triangle into the upper one.</summary>
    public static void Mirror(MatrixView a)
    {
        const int Tile = 32;
        for (var first = 0; first < a.Rows; first += Tile)
        {
            var size = Math.Min(Tile, a.Rows - first);
            a.Block(first + size, first, a.Rows - first - size, size).CopyTo(
                a.Block(first, first + size, size, a.Rows - first - size).Transposed);
            for (var i = 1; i < size; i++)
            {
                a.Block(first + i, first, 1, i).CopyTo(a.Block(first, first + i, i, 1).Transposed);
            }
        }
    }

    /// <summary>Overwrites b with the solution of L L' x = b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(MatrixView factor, Span<double> b)
    {
        for (var i = 0; i < b.Length; i++)
        {
            var row = factor.Row(i);
            var sum = b[i];
            for (var j = 0; j < i; j++)
            {
                sum -= row[j] * b[j];
            }
            b[i] = sum / row[i];
        }
        for (var i = b.Length - 1; i >= 0; i--)
        {
            var row = factor.Row(i);
            var x = b[i] /= row[i];
            for (var j = 0; j < i; j++)
            {
                b[j] -= row[j] * x;
            }
        }
    }

    private static double Eliminate(MatrixView a, bool invert, TileWidth? width, CancellationToken cancellation)
    {
        var n = a.Rows;
        var block = n > 4000 ? DenseProduct.Depth : n > 1500 ? 128 : n > 300 ? 48 : Unblocked;
        var pool = ArrayPool<double>.Shared;
        double[] before = pool.Rent(n * block), after = pool.Rent(n * block), corner = pool.Rent(block * block);
        var logDeterminant = 0.0;
        for (var k = 0; k < n; k += block)
        {
            cancellation.ThrowIfCancellationRequested();
            var size = Math.Min(block, n - k);
            var (next, below) = (k + size, n - k - size);
            var pivot = a.Block(k, k, size, size);
            logDeterminant += Factor(pivot, width, cancellation);
            if (double.IsNaN(logDeterminant))
            {
                break;
            }
            var inverse = new MatrixView(corner, size, size);
            InvertTriangle(pivot, inverse);

            // The pivot's columns times L^-T, for the rows that this step changes.
            var first = invert ? 0 : next;
            var (columns, solved) = (new MatrixView(before, n, size), new MatrixView(after, n, size));
            a.Block(next, k, below, size).CopyTo(columns.Block(next, 0, below, size));
            if (invert)
            {
                a.Block(k, 0, size, k).Transposed.CopyTo(columns.Block(0, 0, k, size));
                columns.Block(k, 0, size, size).Clear();
            }
            var panel = solved.Block(first, 0, n - first, size);
            panel.Clear();
            DenseProduct.Add(panel, 1, columns.Block(first, 0, n - first, size), inverse, width);
            DenseProduct.AddLower(a.Block(first, first, n - first, n - first), -1, panel, panel, width);
            if (!invert)
            {
                panel.CopyTo(a.Block(next, k, below, size));
                continue;
            }

            // With -L^-T in the pivot's rows, one more product gives both the swept columns and minus the pivot's inverse.
            for (var i = 0; i < size; i++)
            {
                for (var j = i; j < size; j++)
                {
                    solved[k + i, j] = -inverse[j, i];
                }
            }
            columns.Clear();
            DenseProduct.Add(columns, 1, solved, inverse.Transposed, width);
            columns.Block(k, 0, n - k, size).CopyTo(a.Block(k, k, n - k, size));
            columns.Block(0, 0, k, size).CopyTo(a.Block(k, 0, size, k).Transposed);
        }
        pool.Return(before);
        pool.Return(after);
        pool.Return(corner);
        return logDeterminant;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double FactorSmall(MatrixView a)
    {
        var logDeterminant = 0.0;
        for (var i = 0; i < a.Rows; i++)
        {
            var row = a.Row(i);
            for (var j = 0; j <= i; j++)
            {
                var other = a.Row(j);
                var sum = row[j];
                for (var k = 0; k < j; k++)
                {
                    sum -= row[k] * other[k];
                }
                row[j] = j < i ? sum / other[j] : sum > 0 ? Math.Sqrt(sum) : double.NaN;
            }
            logDeterminant += 2 * Math.Log(row[i]);
        }
        return logDeterminant;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void InvertTriangle(MatrixView factor, MatrixView inverse)
    {
        inverse.Clear();
        for (var i = 0; i < factor.Rows; i++)
        {
            Span<double> source = factor.Row(i), row = inverse.Row(i);
            row[i] = 1 / source[i];
            for (var k = 0; k < i; k++)
            {
                var weight = -source[k] * row[i];
                var earlier = inverse.Row(k)[..(k + 1)];
                for (var j = 0; j < earlier.Length; j++)
                {
                    row[j] += weight * earlier[j];
                }
            }
        }
    }
}
