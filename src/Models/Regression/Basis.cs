using System.Numerics;
using System.Runtime.CompilerServices;
using Cutpoint.Numerics;

namespace Cutpoint;

/// <summary>
/// Well-conditioned columns that span the same space as the user's. Each is centred and scaled; one that is nearly a combination
/// of earlier ones, as a cubed year is, is replaced by what is new in it; and one with nothing new is left out as aliased.
/// Column k is the sum over l of Factors[k][l] times the user's column l, plus Shifts[k].
/// </summary>
internal sealed class Basis
{
    private const int BlockRows = 256;
    private const double NearlyCollinear = 1e-4;
    private const double Aliased = 1e-8;
    private readonly double[] weights;
    private readonly double total;
    private readonly int rows;
    private Lazy<List<double[]>> stored = new(value: []);

    /// <summary>Standardises padded columns in place.</summary>
    /// <param name="columns">The user's columns, which are overwritten.</param>
    /// <param name="weights">Padded with zeros.</param>
    /// <param name="rows">The rows before the padding.</param>
    /// <param name="centre">Whether the model has a constant that can absorb the means.</param>
    /// <param name="keepCollinear">Whether to centre and scale only, as a penalty on the user's own slopes needs.</param>
    public Basis(double[][] columns, double[] weights, int rows, bool centre, bool keepCollinear = false)
    {
        (this.weights, this.rows, total) = (weights, rows, Lanes.Sum(weights));
        var moments = new (double Mean, double Spread, double Noise)[columns.Length];
        Threads.For(columns.Length, c => moments[c] = StandardiseColumn(columns[c], centre), worthwhile: IsLarge(columns));

        var gram = Gram(columns);
        var cholesky = new List<double[]>();
        for (var c = 0; c < columns.Length; c++)
        {
            if (moments[c].Spread == 0)
            {
                continue;
            }
            var factors = new double[c + 1];
            factors[c] = 1 / moments[c].Spread;
            var shift = -moments[c].Mean / moments[c].Spread;
            // The Gram matrix is stale for columns that were replaced, which are few.
            double[] row = [.. Kept.Select((earlier, k) => Factors[k].AsSpan(0, earlier).ContainsAnyExcept(0)
                ? Inner(columns[earlier], columns[c])
                : gram[(c * columns.Length) + earlier]), 0];
            var pivot = keepCollinear ? 1 : 1 - Forward(cholesky, row);
            if (pivot < NearlyCollinear)
            {
                var size = Residualise(columns[c], cholesky, factors, ref shift);
                if (size < Math.Max(Aliased, moments[c].Noise))
                {
                    continue;
                }
                Lanes.ShiftAndScale(columns[c].AsSpan(0, rows), 0, 1 / size);
                Lanes.ShiftAndScale(factors, 0, 1 / size);
                (shift, row, pivot) = (shift / size, new double[row.Length], 1);
            }
            row[^1] = Math.Sqrt(pivot);
            cholesky.Add(row);
            Kept.Add(c);
            Columns.Add(columns[c]);
            Factors.Add(factors);
            Shifts.Add(shift);
        }
    }

    /// <summary>The user's index of each column that is not aliased.</summary>
    public List<int> Kept { get; } = [];

    /// <summary>Padded, in the design's order of rows. Asking for <see cref="Streamed"/> columns copies them.</summary>
    public List<double[]> Columns => stored.Value;

    /// <summary>Where the columns can be read without a copy, if they can.</summary>
    public StreamedColumns? Streamed { get; private set; }

    public List<double[]> Factors { get; } = [];

    public List<double> Shifts { get; } = [];

    /// <summary>Makes a basis that was learnt from a sample stand for all the rows.</summary>
    public Basis Extend(StreamedColumns allRows)
    {
        (Streamed, stored) = (allRows, new(allRows.Copy));
        return this;
    }

    /// <summary>Gives a column its mean back, for a model in which no constant could absorb it.</summary>
    public void Uncentre(int k)
    {
        Lanes.ShiftAndScale(Columns[k].AsSpan(0, rows), -Shifts[k], 1);
        Shifts[k] = 0;
    }

    /// <summary>The coefficients of these columns that equal the given coefficients of the user's, apart from a constant.</summary>
    public double[] FromUser(ReadOnlySpan<double> coefficients)
    {
        var (left, result) = (coefficients.ToArray(), new double[Kept.Count]);
        for (var k = Kept.Count - 1; k >= 0; k--)
        {
            result[k] = left[Kept[k]] / Factors[k][^1];
            Lanes.AddScaled(left, -result[k], Factors[k]);
        }
        return result;
    }

    // Solves L y = b in place, and returns |y|².
    private static double Forward(List<double[]> cholesky, double[] b)
    {
        for (var k = 0; k < cholesky.Count; k++)
        {
            b[k] = (b[k] - Lanes.Dot(cholesky[k].AsSpan(0, k), b)) / cholesky[k][k];
        }
        return Lanes.Dot(b.AsSpan(0, cholesky.Count), b);
    }

    private bool IsLarge(double[][] columns) => (long)rows * columns.Length > 100_000;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Inner(double[] a, double[] b)
    {
        Vector<double> sum = default;
        for (var i = 0; i < rows; i += Lanes.Width)
        {
            sum += weights.At(i) * a.At(i) * b.At(i);
        }
        return Vector.Sum(sum) / total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Mean, double Spread, double Noise) StandardiseColumn(double[] column, bool centre)
    {
        Vector<double> magnitude = default;
        for (var i = 0; i < rows; i += Lanes.Width)
        {
            magnitude = Vector.MaxNative(magnitude, Vector.Abs(column.At(i)));
        }
        Span<double> lanes = stackalloc double[Lanes.Width];
        magnitude.CopyTo(lanes);
        var largest = Lanes.Largest(lanes);
        if (largest < 1e-300)
        {
            return default;
        }

        // A power of two changes no digit, and keeps squares in range whatever the units.
        var unit = Math.ScaleB(1, Math.ILogB(largest));
        var values = column.AsSpan(0, rows);
        Lanes.ShiftAndScale(values, 0, 1 / unit);
        var mean = centre ? Lanes.Dot(values, weights) / total : 0;
        Lanes.ShiftAndScale(values, -mean, 1);
        // The mean's own rounding would make a constant look as if it varied.
        var rest = centre ? Lanes.Dot(values, weights) / total : 0;
        var spread = Math.Sqrt(Math.Max(Inner(column, column) - (rest * rest), 0));
        if (spread < 1e-14)
        {
            return default;
        }
        Lanes.ShiftAndScale(values, -rest, 1 / spread);
        return ((mean + rest) * unit, spread * unit, 1e-14 / spread);
    }

    private double[] Gram(double[][] columns)
    {
        var size = columns.Length;
        var blocks = (rows + BlockRows - 1) / BlockRows;
        var chunks = IsLarge(columns) ? Math.Min(blocks, size > 500 ? 2 : 8) : 1;
        var parts = Threads.Map(chunks, chunk =>
        {
            double[] sum = new double[size * size], product = new double[size * size], blockWeights = Lanes.Allocate(BlockRows);
            var (kernel, strips) = (new CrossProduct(BlockRows), new Strip[size]);
            for (var block = (long)blocks * chunk / chunks; block < (long)blocks * (chunk + 1) / chunks; block++)
            {
                var start = (int)block * BlockRows;
                var count = Lanes.RoundUp(Math.Min(BlockRows, rows - start));
                Array.Copy(weights, start, blockWeights, 0, count);
                for (var c = 0; c < size; c++)
                {
                    strips[c] = new Strip(columns[c], start);
                }
                kernel.Set(strips, strips, blockWeights, count, product, size, symmetric: true);
                Lanes.AddScaled(sum, 1 / total, product);
            }
            return sum;
        });
        for (var chunk = 1; chunk < chunks; chunk++)
        {
            Lanes.AddScaled(parts[0], 1, parts[chunk]);
        }
        return parts[0];
    }

    // Subtracts the regression on the kept columns from the rows themselves, since the Gram matrix has lost half its digits.
    private double Residualise(double[] column, List<double[]> cholesky, double[] factors, ref double shift)
    {
        var size = 1.0;
        for (var pass = 0; pass < 3 && size >= Aliased; pass++)
        {
            double[] slopes = [.. Columns.Select(kept => Inner(kept, column))];
            Forward(cholesky, slopes);
            for (var k = slopes.Length - 1; k >= 0; k--)
            {
                slopes[k] /= cholesky[k][k];
                Lanes.AddScaled(slopes, -slopes[k], cholesky[k].AsSpan(0, k));
                Lanes.AddScaled(column, -slopes[k], Columns[k]);
                Lanes.AddScaled(factors, -slopes[k], Factors[k]);
                shift -= slopes[k] * Shifts[k];
            }
            size = Math.Sqrt(Inner(column, column));
        }
        return size;
    }
}
