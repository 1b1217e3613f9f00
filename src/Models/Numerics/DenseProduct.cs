using System.Buffers;
using System.Runtime.CompilerServices;

namespace Cutpoint.Numerics;

/// <summary>
/// C += scale A B' for large matrices, blocked for the caches as in Goto and van de Geijn (2008): a strip of A stays in the
/// first-level cache and a block of B in the second. Every entry is summed in one order, whatever the threads.
/// </summary>
internal static unsafe class DenseProduct
{
    /// <summary>The most columns of A and B that one pass takes.</summary>
    public const int Depth = 256;

    private const int StripsPerTask = 32;
    private const int CacheLine = 64;

    /// <summary>Adds to all of C, which must not be a transposed view.</summary>
    public static void Add(MatrixView c, double scale, MatrixView a, MatrixView b, TileWidth? width = null) =>
        Add(c, scale, a, b, lowerOnly: false, width ?? ProductTile.Widest);

    /// <summary>Adds to the lower triangle of C. Entries above the diagonal are scratch, and some of them change.</summary>
    public static void AddLower(MatrixView c, double scale, MatrixView a, MatrixView b, TileWidth? width = null) =>
        Add(c, scale, a, b, lowerOnly: true, width ?? ProductTile.Widest);

    private static void Add(MatrixView c, double scale, MatrixView a, MatrixView b, bool lowerOnly, TileWidth width)
    {
        if (c.ColumnStep != 1 || a.Rows != c.Rows || b.Rows != c.Columns || a.Columns != b.Columns)
        {
            throw new ArgumentException("The shapes of the three matrices do not fit C += A B'.", nameof(c));
        }
        if (c.Rows == 0 || c.Columns == 0)
        {
            return;
        }
        const int TaskRows = StripsPerTask * ProductTile.Rows;
        var packed = ArrayPool<double>.Shared.Rent((c.Rows + ProductTile.Rows) * Math.Min(Depth, a.Columns));
        var taskColumns = c.Columns > 2000 ? 128 : 64;
        var threaded = (double)c.Rows * c.Columns * a.Columns > 1e6;
        for (var from = 0; from < a.Columns; from += Depth)
        {
            var depth = Math.Min(Depth, a.Columns - from);
            var (left, right) = (a.Block(0, from, a.Rows, depth), b.Block(0, from, b.Rows, depth));
            if (c.Columns <= Depth && !lowerOnly)
            {
                // A tall, narrow product divides better by rows, and each task then reads its own strips while they are in cache.
                Run(threaded, (c.Rows + TaskRows - 1) / TaskRows, task =>
                {
                    var (first, rows) = (task * TaskRows, Math.Min(TaskRows, c.Rows - (task * TaskRows)));
                    Pack(left.Block(first, 0, rows, depth), ProductTile.Rows, packed.AsSpan(first * depth));
                    AddColumns(c.Block(first, 0, rows, c.Columns), scale, packed.AsSpan(first * depth), right, null, width);
                });
                continue;
            }
            Run(threaded && c.Rows > 1000, (c.Rows + TaskRows - 1) / TaskRows, task =>
            {
                var first = task * TaskRows;
                Pack(left.Block(first, 0, Math.Min(TaskRows, c.Rows - first), depth), ProductTile.Rows, packed.AsSpan(first * depth));
            });
            Run(threaded, (c.Columns + taskColumns - 1) / taskColumns, task =>
            {
                var (first, columns) = (task * taskColumns, Math.Min(taskColumns, c.Columns - (task * taskColumns)));
                AddColumns(c.Block(0, first, c.Rows, columns), scale, packed, right.Block(first, 0, columns, depth),
                    lowerOnly ? first : null, width);
            });
        }
        ArrayPool<double>.Shared.Return(packed);
    }

    private static void Run(bool threaded, int count, Action<int> body)
    {
        if (threaded)
        {
            Threads.For(count, body);
            return;
        }
        for (var i = 0; i < count; i++)
        {
            body(i);
        }
    }

    /// <summary>One block of columns of C. With a diagonal row, tiles wholly above the diagonal that starts there are skipped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddColumns(MatrixView c, double scale, Span<double> packedA, MatrixView b, int? diagonalRow, TileWidth width)
    {
        var (depth, tileColumns) = (b.Columns, 2 * (int)width);
        var length = (c.Columns + tileColumns) * depth;
        var buffer = ArrayPool<double>.Shared.Rent(length + CacheLine);
        var edge = stackalloc double[ProductTile.Rows * 2 * (int)TileWidth.Vector512];
        fixed (double* left = packedA, unaligned = buffer, target = &c[0, 0], last = &c[c.Rows - 1, c.Columns - 1])
        {
            var right = (double*)(((nint)unaligned + CacheLine - 1) & -CacheLine);
            Pack(b, tileColumns, new Span<double>(right, length));
            for (var i = 0; i < c.Rows; i += ProductTile.Rows)
            {
                var columns = diagonalRow is { } first ? Math.Min(c.Columns, i + ProductTile.Rows - first) : c.Columns;
                for (var j = 0; j < columns; j += tileColumns)
                {
                    var tile = target + ((nint)i * c.RowStep) + j;
                    if (i + ProductTile.Rows <= c.Rows && j + tileColumns <= c.Columns)
                    {
                        ProductTile.Add(width, depth, scale, left + (i * depth), right + (j * depth), tile, c.RowStep);
                        continue;
                    }
                    new Span<double>(edge, ProductTile.Rows * tileColumns).Clear();
                    ProductTile.Add(width, depth, scale, left + (i * depth), right + (j * depth), edge, tileColumns);
                    for (var r = 0; r < Math.Min(ProductTile.Rows, c.Rows - i); r++)
                    {
                        for (var s = 0; s < Math.Min(tileColumns, c.Columns - j); s++)
                        {
                            tile[((nint)r * c.RowStep) + s] += edge[(r * tileColumns) + s];
                        }
                    }
                }
            }
        }
        ArrayPool<double>.Shared.Return(buffer);
    }

    /// <summary>Lays out strips of rows so that the kernel reads each in order. The last strip is padded with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pack(MatrixView source, int strip, Span<double> packed)
    {
        var depth = source.Columns;
        nint step = source.ColumnStep;
        for (var first = 0; first < source.Rows; first += strip)
        {
            var rows = Math.Min(strip, source.Rows - first);
            var block = packed.Slice(first * depth, strip * depth);
            if (rows < strip)
            {
                block.Clear();
            }
            fixed (double* target = block, corner = &source[first, 0], last = &source[first + rows - 1, depth - 1])
            {
                for (var r = 0; r < rows; r++)
                {
                    var from = corner + ((nint)r * source.RowStep);
                    for (double* to = target + r, end = to + (depth * strip); to < end; to += strip, from += step)
                    {
                        *to = *from;
                    }
                }
            }
        }
    }
}
