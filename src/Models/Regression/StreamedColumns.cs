using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// The standardised columns of large, well-behaved data, gathered a block at a time from the table's own storage.
/// A sorted copy would double the memory, and claiming that memory takes longer than the fit.
/// </summary>
internal sealed class StreamedColumns
{
    private const int SampleRows = 16_384;
    private readonly double[][] source;
    private readonly double[] factors, shifts;
    private readonly int[] rowOfPlace;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private StreamedColumns(double[][] source, Basis basis, int[] placeOfRow)
    {
        (this.source, factors, shifts) = (source, [.. basis.Factors.Select(row => row[^1])], [.. basis.Shifts]);
        rowOfPlace = LargeArray.Uninitialised<int>(placeOfRow.Length);
        for (var row = 0; row < placeOfRow.Length; row++)
        {
            rowOfPlace[placeOfRow[row]] = row;
        }
    }

    /// <summary>
    /// A basis learnt from a sample of unweighted rows. Any shift and scale of the right size will do, and columns that are
    /// independent in a sample are so in the whole. Null if the data are small, or some column needs a closer look.
    /// </summary>
    public static Basis? TryBasis(double[][] columns, int[] placeOfRow)
    {
        var stride = placeOfRow.Length / SampleRows;
        if (stride < 8 || columns.Length == 0)
        {
            return null;
        }
        var (sample, weights) = (Lanes.Allocate(columns.Length, SampleRows), Lanes.Allocate(SampleRows));
        weights.AsSpan(0, SampleRows).Fill(1);
        Threads.For(columns.Length, c => TakeEvery(stride, columns[c], sample[c]));
        var basis = new Basis(sample, weights, SampleRows, centre: true);
        if (basis.Kept.Count < columns.Length || basis.Factors.Exists(row => row.AsSpan(..^1).ContainsAnyExcept(0)))
        {
            return null;
        }
        // An outlier that the sample missed would spoil the scale.
        var streamed = new StreamedColumns(columns, basis, placeOfRow);
        return Array.TrueForAll(Threads.Map(columns.Length, streamed.MeanSquare), size => size is > 0.1 and < 10)
            ? basis.Extend(streamed)
            : null;
    }

    /// <summary>The table's row that lies at a place in the design. Blocks read in this order share their cache lines.</summary>
    public int RowAt(int place) => rowOfPlace[place];

    /// <summary>Writes column k for the design's places from <paramref name="start"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(int k, int start, Span<double> target)
    {
        var rows = rowOfPlace.AsSpan(start, target.Length);
        var (column, factor, shift) = (source[k], factors[k], shifts[k]);
        for (var i = 0; i < rows.Length; i++)
        {
            target[i] = double.MultiplyAddEstimate(column[rows[i]], factor, shift);
        }
    }

    /// <summary>The whole padded columns, for the work that needs them.</summary>
    public List<double[]> Copy() => [.. Threads.Map(source.Length, k =>
    {
        var column = Lanes.Allocate(rowOfPlace.Length);
        Gather(k, 0, column.AsSpan(0, rowOfPlace.Length));
        return column;
    })];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TakeEvery(int stride, double[] column, double[] sample)
    {
        // Runs of eight rows use whole cache lines, and meet every level of a column that cycles quickly.
        for (var i = 0; i < SampleRows; i++)
        {
            sample[i] = column[((i - (i % 8)) * stride) + (i % 8)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double MeanSquare(int k)
    {
        var column = source[k];
        Vector<double> sum = default, factor = new(factors[k]), shift = new(shifts[k]);
        for (var i = 0; i < column.Length; i += Lanes.Width)
        {
            // The column is not padded, so the last vector steps back to fit.
            var value = (column.At(Math.Min(i, column.Length - Lanes.Width)) * factor) + shift;
            sum += value * value;
        }
        return Vector.Sum(sum) / column.Length;
    }
}
